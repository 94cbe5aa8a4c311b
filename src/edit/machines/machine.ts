// What the edits of a machine share.
import { drawnMachine, ONE_STATE, ruleName, type DrawnMachine, type MachineRule } from '../../model/machine';
import type { Model } from '../../model/model';
import { EditError, moduleNamed, nodeNamed, nonEmpty, patch, revise } from '../change';
import { describeUses } from '../declarations/uses';
import { withNode } from '../nodes';

/** Which machine is meant. */
export interface MachineAt {
  readonly module: string;
  readonly node: string;
}

export function machineAt(model: Model, { module, node }: MachineAt): DrawnMachine {
  return drawnMachine(nodeNamed(moduleNamed(model, module), node));
}

/** Lists that are as by default are not written down. */
export function withMachine(
  model: Model,
  at: MachineAt,
  change: (machine: DrawnMachine) => Partial<DrawnMachine>,
): Model {
  const machine = machineAt(model, at);
  const changed = Object.entries(change(machine)).filter(([key, list]) => list !== machine[key as keyof DrawnMachine]);
  const written = changed.map(([key, list]) => {
    const isDefault = key === 'states' && JSON.stringify(list) === JSON.stringify(ONE_STATE);
    return [key, isDefault ? undefined : nonEmpty(list)];
  });
  return withNode(model, at.module, at.node, () => Object.fromEntries(written));
}

export function reviseRules(
  rules: readonly MachineRule[],
  change: (rule: MachineRule) => Partial<MachineRule>,
): readonly MachineRule[] {
  return revise(rules, (rule) => patch(rule, change(rule)));
}

export function renamedIn(names: readonly string[], old: string, name: string): readonly string[] {
  return revise(names, (each) => (each === old ? name : each));
}

/** As in `the rules "fill" and "2"`, or undefined if no rule is meant. */
export function describeRules(
  rules: readonly MachineRule[],
  isMeant: (rule: MachineRule) => boolean,
): string | undefined {
  const meant = rules.flatMap((rule, index) => (isMeant(rule) ? { label: `"${ruleName(rule, index)}"` } : []));
  if (meant.length === 0) return undefined;
  return `the ${meant.length === 1 ? 'rule' : 'rules'} ${describeUses(meant)}`;
}

/** Taking a name out of a rule would change when it fires, so that is left to the user. */
export function refuseIfInRules(
  name: string,
  rules: readonly MachineRule[],
  uses: (rule: MachineRule) => boolean,
): void {
  const users = describeRules(rules, uses);
  if (users) throw new EditError(`"${name}" is still used by ${users}.`);
}

/** For states, and the labels of variables. */
export function checkLabel(what: string, label: string, taken: readonly string[]): void {
  if (label === '' || label.includes("'")) throw new EditError(`A ${what}'s name cannot be empty or hold a '.`);
  if (taken.includes(label)) throw new EditError(`Another ${what} is already named "${label}".`);
}
