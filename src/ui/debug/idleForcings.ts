// Forcings that change nothing, and so must not count as a change of the run.
import type { Remote } from 'comlink';
import type { Forcing, Scenario } from '../../model/model';
import type { Engine } from '../../worker/engine';
import { splitPath } from '../state/location';

/** Each costs a move of the engine, while the cycle on show waits. */
const MAX_EXAMINED = 1000;

const keyOf = ({ cycle, node, oracle, packet }: Forcing): string => JSON.stringify([cycle, node, oracle, packet]);

async function seek(engine: Remote<Engine>, cycle: number): Promise<void> {
  let reached = await engine.seek(cycle);
  while (reached !== cycle) reached = await engine.seek(cycle);
}

async function isIdle(engine: Remote<Engine>, { cycle, node }: Forcing): Promise<boolean> {
  await seek(engine, cycle);
  const [instance, name] = splitPath(node);
  const snapshot = await engine.snapshot(instance);
  const effect = snapshot?.forcings.get(name);
  return effect !== undefined && effect.oracle !== 'applied' && (effect.packet ?? 'only-packet') === 'only-packet';
}

/**
 * A scenario with the same run as `now`, which the engine has. Of the forcings added since `before` up to the cycle
 * `last`, it lacks those ahead of the first that has an effect. The engine is left at the cycle `shown`.
 */
export async function withoutIdleForcings(
  engine: Remote<Engine>,
  before: Scenario | undefined,
  now: Scenario | undefined,
  { last, shown }: { last: number; shown: number },
): Promise<Scenario | undefined> {
  const known = new Set(before?.forced?.map(keyOf));
  const forced = now?.forced ?? [];
  const added = forced.filter((forcing) => forcing.cycle <= last && !known.has(keyOf(forcing)));
  if (added.length === 0) return now;
  const idle = new Set<Forcing>();
  for (const forcing of added.sort((a, b) => a.cycle - b.cycle).slice(0, MAX_EXAMINED)) {
    if (!(await isIdle(engine, forcing))) break;
    idle.add(forcing);
  }
  await seek(engine, shown);
  return { ...now, forced: forced.filter((forcing) => !idle.has(forcing)) };
}
