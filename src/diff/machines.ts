// The changes inside a machine: its ports, states, variables and rules, one by one.
import { labelComparisonsIn, renameComparedLabels } from '../elaborate/comparedLabels';
import { tokenize, type Token } from '../expr/tokens';
import { drawnMachine, isMachine, ruleName, type DrawnMachine, type MachineRule } from '../model/machine';
import type { ModelNode } from '../model/model';
import type { Change, Subject } from './changes';
import { mapValues, wordsIn } from './formulas';
import { changesOf, type Sort } from './items';
import { entriesOf, pairUp, renamesOf, type Entry, type Pair, type Pairing, type Rule, type Side } from './pairing';
import { canonical, without, withoutDefaults } from './plain';
import { renameKeys, type MachineRenames } from './translator';

interface Part {
  readonly name: string;
}

export type MachineParts = Readonly<Record<keyof MachineRenames, Pairing<Part>>>;

/** These keys of a machine are compared item by item. */
const LISTS = ['inputs', 'outputs', 'states', 'vars', 'rules'];
const RULE_DEFAULTS = { name: '', take: [], peek: [], when: '', send: {}, set: '' };
const BY_NAME: Rule<Part> = { key: ({ name }) => name };

export function areMachines({ before, after }: Pair<ModelNode>): boolean {
  return isMachine(before.item) && isMachine(after.item);
}

/** The pair as its node is compared. */
export function withoutMachineLists(pair: Pair<ModelNode>): Pair<ModelNode> {
  const bare = (entry: Entry<ModelNode>): Entry<ModelNode> => ({ ...entry, plain: without(entry.plain, LISTS) });
  return areMachines(pair) ? { before: bare(pair.before), after: bare(pair.after) } : pair;
}

/** Whether the names of its states can reach a packet or a variable, or meet their labels. Then they are behaviour. */
function showsStates({ rules }: DrawnMachine): boolean {
  const isState = ({ reads }: { reads: string }): boolean => reads === 'state';
  return rules.some(
    ({ when = '', send, set }) =>
      wordsIn([{ send, set }]).has('state') ||
      labelComparisonsIn(when).some(({ subjects }) => subjects.length > 1 && subjects.some(isState)),
  );
}

/** A port or a state is renamed if another stands in its place, and a variable if one has its form. */
export function pairParts({ before, after }: Pair<ModelNode>): MachineParts {
  const machines = { before: drawnMachine(before.plain), after: drawnMachine(after.plain) };
  const pairNames = (list: 'inputs' | 'outputs' | 'states', mayRename = true): Pairing<Part> => {
    const entries = (side: Side): Entry<Part>[] => entriesOf(machines[side][list].map((name) => ({ name })));
    const byPlace: Rule<Part> = { key: ({ name }, side) => String(machines[side][list].indexOf(name)) };
    return pairUp(entries('before'), entries('after'), mayRename ? [BY_NAME, byPlace] : [BY_NAME]);
  };
  const variables = (side: Side): Entry<Part>[] =>
    entriesOf(
      Object.entries(machines[side].vars).map(([name, form]) => ({ ...form, name })),
      (variable) => withoutDefaults(variable, { init: variable.labels?.[0] ?? 0 }),
    );
  return {
    inputs: pairNames('inputs'),
    outputs: pairNames('outputs'),
    states: pairNames('states', !showsStates(machines.before)),
    vars: pairUp(variables('before'), variables('after'), [
      BY_NAME,
      { key: (item) => canonical(without(item, ['name'])) },
    ]),
  };
}

export function renamesIn({ inputs, outputs, states, vars }: MachineParts): MachineRenames {
  return { inputs: renamesOf(inputs), outputs: renamesOf(outputs), states: renamesOf(states), vars: renamesOf(vars) };
}

/** An old rule in the new names. */
function translated(rule: MachineRule, { inputs, outputs, states, vars }: MachineRenames): MachineRule {
  const reworded = (text: string, assignsFields = false): string => {
    const tokens = tokenize(text);
    const nameFor = ({ text: word }: Token, k: number): string | undefined => {
      if (tokens[k + 1].text === '.') return inputs.get(word);
      const isField =
        tokens[k - 1]?.text === '.' ||
        (assignsFields && (tokens[k + 1].text === ':=' || tokens[k - 1]?.text === 'drop'));
      return isField ? undefined : vars.get(word);
    };
    return tokens.reduceRight((result, token, k) => {
      const name = token.type === 'name' ? nameFor(token, k) : undefined;
      return name === undefined ? result : result.slice(0, token.start) + name + result.slice(token.end);
    }, text);
  };
  const relabelled = (text: string): string =>
    renameComparedLabels(text, ({ reads }, label) => (reads === 'state' ? states.get(label) : undefined));
  const sends = rule.send && mapValues(rule.send, (text) => reworded(text, true));
  return {
    ...rule,
    in: rule.in?.map((state) => states.get(state) ?? state),
    take: rule.take?.map((input) => inputs.get(input) ?? input),
    peek: rule.peek?.map((input) => inputs.get(input) ?? input),
    when: rule.when && relabelled(reworded(rule.when)),
    send: sends && (renameKeys(sends, (output) => outputs.get(output) ?? output) as MachineRule['send']),
    set: rule.set && reworded(rule.set),
    goto: rule.goto && (states.get(rule.goto) ?? rule.goto),
  };
}

/** The surest signs come first. The rules without a name that are left then pair off in order. */
const SAME_RULE: readonly Rule<MachineRule>[] = [
  { key: canonical },
  { key: ({ name }) => name },
  { key: (rule) => canonical(without(rule, ['name'])) },
  { key: (rule) => canonical([rule.in, rule.take, rule.peek, rule.when]), onlyIfUnique: true },
  { key: (rule) => canonical([rule.in, rule.take, rule.peek]), onlyIfUnique: true },
  { key: ({ name }) => (name === undefined ? '' : undefined) },
];

function ruleChanges(
  { before, after }: Pair<ModelNode>,
  renames: MachineRenames,
  common: Sort<MachineRule>['common'],
): Change[] {
  const entries = ({ item, plain }: Entry<ModelNode>, change = (rule: MachineRule) => rule): Entry<MachineRule>[] =>
    drawnMachine(item).rules.map((rule, index) => ({
      item: rule,
      plain: withoutDefaults(change(drawnMachine(plain).rules[index]), RULE_DEFAULTS),
      index,
    }));
  const pairing = pairUp(
    entries(before, (rule) => translated(rule, renames)),
    entries(after),
    SAME_RULE,
  );
  const changes = changesOf(pairing, { common, aspect: 'behaviour', order: 'behaviour', label: ruleName });
  return changes.map((change) =>
    change.action === 'renamed' ? { ...change, oldName: change.oldName || String(change.index?.before) } : change,
  );
}

export function machineChanges(pair: Pair<ModelNode>, module: string): Change[] {
  const parts = pairParts(pair);
  const renames = renamesIn(parts);
  const about = (subject: Subject): Sort<Part>['common'] => ({ subject, module, machine: pair.after.item.name });
  const sort = { aspect: 'behaviour', order: 'naming' } as const;
  // A machine starts in its first state.
  const startsAlike = parts.states.pairs.some(({ before, after }) => before.index === 0 && after.index === 0);
  return [
    ...changesOf(parts.inputs, { ...sort, common: about('input') }),
    ...changesOf(parts.outputs, { ...sort, common: about('output') }),
    ...changesOf(parts.states, { ...sort, common: about('state'), order: startsAlike ? 'naming' : 'behaviour' }),
    ...changesOf(parts.vars, { ...sort, common: about('variable') }),
    ...ruleChanges(pair, renames, about('rule')),
  ];
}

/** A machine that is new or gone lists its rules one by one, and not as a property. */
export function withRulesApart(change: Change): Change[] {
  const listed = change.properties.find(({ property }) => property === 'rules');
  if (!listed || (change.action !== 'added' && change.action !== 'removed')) return [change];
  const entries = (rules: unknown): Entry<MachineRule>[] => entriesOf(rules as MachineRule[] | undefined);
  const rules = changesOf(
    { pairs: [], removed: entries(listed.before), added: entries(listed.after) },
    {
      common: { subject: 'rule', module: change.module, machine: change.name },
      aspect: 'behaviour',
      order: 'behaviour',
      label: ruleName,
    },
  );
  return [{ ...change, properties: change.properties.filter((property) => property !== listed) }, ...rules];
}
