// What Run until offers to complete a condition on state with.
import { machineAt } from '../../edit/signals';
import type { Model, WaveRow } from '../../model/model';

const MAX_OFFERS = 200;

/** A comparison for each label of a state or a variable, and the path of each number. */
function clausesOf(model: Model, { machine, queue }: WaveRow): string[] {
  if (queue !== undefined) return [`${queue}.count`];
  const drawn = machine === undefined ? undefined : machineAt(model, machine);
  if (!drawn) return [];
  const values = [['state', { labels: drawn.states }] as const, ...Object.entries(drawn.vars)];
  return values.flatMap(([name, { labels }]) => {
    const path = `${machine}.${name}`;
    return labels?.map((label) => `${path} == '${label}'`) ?? path;
  });
}

/** The whole text, in each way in which its last clause may go on. */
export function stateOffers(model: Model, signals: readonly WaveRow[], text: string): string[] {
  const [before = ''] = /^.*(?:&&|\|\||\(|!(?!=)|\band\b|\bor\b|\bnot\b)\s*/.exec(text) ?? [];
  const typed = text.slice(before.length).trim();
  const offers: string[] = [];
  for (const row of signals) {
    if (offers.length >= MAX_OFFERS) break;
    const path = row.machine ?? row.queue;
    // Only a dot or a path's own letters can come before the last name, so most rows need no closer look.
    const mayFit = path !== undefined && (!typed.includes('.') || path.includes(typed) || typed.startsWith(path));
    if (mayFit) offers.push(...clausesOf(model, row).filter((clause) => clause.includes(typed)));
  }
  return offers.map((clause) => before + clause);
}
