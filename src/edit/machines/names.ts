// Edits of a machine's inputs, outputs and states.
import type { MachineRule } from '../../model/machine';
import type { Model } from '../../model/model';
import { freshName } from '../../model/names';
import { isIdentifier } from '../../expr/tokens';
import type { End } from '../../elaborate/ends';
import { EditError, moduleNamed, nodeNamed, patch, withModule } from '../change';
import { renameKey, shiftItem } from '../declarations/records';
import type { Remarked } from '../declarations/uses';
import { mapEnds } from '../ends';
import { withOwnWires } from '../ownWires';
import { prunePaths } from '../paths';
import { followMachineRename } from '../properties/machineNames';
import type { NameList } from './cells';
import {
  checkLabel,
  describeRules,
  machineAt,
  refuseIfInRules,
  renamedIn,
  reviseRules,
  withMachine,
  type MachineAt,
} from './machine';
import { findInput, findLabel, mentions, renamedInTexts, sharesLabels } from './mentions';

export const NOUNS = { inputs: 'input', outputs: 'output', states: 'state' } as const;
const STEMS = { inputs: 'i', outputs: 'o', states: 'busy' } as const;

function takenIn(model: Model, at: MachineAt, list: NameList): readonly string[] {
  const { inputs, outputs, states } = machineAt(model, at);
  return list === 'states' ? states : [...inputs, ...outputs];
}

function checkName(model: Model, at: MachineAt, list: NameList, name: string): void {
  const taken = takenIn(model, at, list);
  if (list === 'states') return checkLabel('state', name, taken);
  if (!isIdentifier(name) || name === '__proto__')
    throw new EditError("A port's name is a word of letters, digits and _, and no keyword.");
  if (taken.includes(name)) throw new EditError(`Another port is already named "${name}".`);
}

function freeName(model: Model, at: MachineAt, list: NameList): string {
  return freshName(STEMS[list], new Set(takenIn(model, at, list)));
}

export function addName(model: Model, at: MachineAt, list: NameList, name = freeName(model, at, list)): Model {
  checkName(model, at, list, name);
  return withMachine(model, at, (machine) => ({ [list]: [...machine[list], name] }));
}

export function shiftName(model: Model, at: MachineAt, list: NameList, index: number, by: 1 | -1): Remarked {
  const shifted = withMachine(model, at, (machine) => ({ [list]: shiftItem(machine[list], index, by) }));
  return { model: shifted, remarks: newStart(model, shifted, at) };
}

function newStart(before: Model, after: Model, at: MachineAt): string[] {
  const [old, start] = [before, after].map((model) => machineAt(model, at).states[0]);
  return old === start ? [] : [`The machine now starts in "${start}".`];
}

/** Moves the channels at a port to another, or with undefined removes them. */
function withPortWires(model: Model, at: MachineAt, port: string, name: string | undefined): Model {
  const node = nodeNamed(moduleNamed(model, at.module), at.node);
  const apart = withOwnWires(model, at.module, node, (end) => end.port.name === port);
  const moved = (end: End): End | undefined => {
    if (end.node.name !== at.node || end.port.name !== port) return end;
    return name === undefined ? undefined : { ...end, port: patch(end.port, { name }) };
  };
  return withModule(apart, at.module, (host) => ({ channels: mapEnds(apart, host, moved) }));
}

function renamedInRule(rule: MachineRule, list: NameList, old: string, name: string): Partial<MachineRule> {
  const renamed = (names?: readonly string[]): readonly string[] | undefined => names && renamedIn(names, old, name);
  if (list === 'outputs') return { send: rule.send && renameKey(rule.send, old, name) };
  if (list === 'inputs')
    return { take: renamed(rule.take), peek: renamed(rule.peek), ...renamedInTexts(rule, findInput(old), name) };
  const goto = rule.goto === old ? name : rule.goto;
  return { in: renamed(rule.in), goto, ...renamedInTexts(rule, findLabel('state', old), name) };
}

/** For a rename of one of the labels of `holder`, which is `state` or a variable. */
export function sharingRemarks(rules: readonly MachineRule[], holder: string, old: string): string[] {
  const sharing = describeRules(rules, (rule) => sharesLabels(rule, holder));
  return sharing ? [`In ${sharing}, ${holder} meets a packet or a variable, which still says '${old}'.`] : [];
}

export function renameName(model: Model, at: MachineAt, list: NameList, old: string, name: string): Remarked {
  if (name === old) return { model, remarks: [] };
  checkName(model, at, list, name);
  const rewired = list === 'states' ? model : withPortWires(model, at, old, name);
  const renamed = withMachine(rewired, at, (machine) => ({
    [list]: renamedIn(machine[list], old, name),
    rules: reviseRules(machine.rules, (rule) => renamedInRule(rule, list, old, name)),
  }));
  if (list === 'inputs') return { model: renamed, remarks: [] };
  return {
    model: followMachineRename(model, renamed, at.module, at.node, NOUNS[list], old, name),
    remarks: list === 'states' ? sharingRemarks(machineAt(model, at).rules, 'state', old) : [],
  };
}

/** A port takes its channels with it. What a rule uses cannot be removed. */
export function removeName(model: Model, at: MachineAt, list: NameList, name: string): Remarked {
  const machine = machineAt(model, at);
  if (list === 'states' && machine.states.length === 1) throw new EditError('A machine needs a state.');
  const findInTexts = list === 'states' ? findLabel('state', name) : findInput(name);
  const listedIn = (rule: MachineRule): readonly (string | undefined)[] => {
    if (list === 'states') return [...(rule.in ?? []), rule.goto];
    return list === 'inputs' ? [...(rule.take ?? []), ...(rule.peek ?? [])] : Object.keys(rule.send ?? {});
  };
  refuseIfInRules(name, machine.rules, (rule) => listedIn(rule).includes(name) || mentions(rule, findInTexts));
  const unwired = list === 'states' ? model : withPortWires(model, at, name, undefined);
  const removed = withMachine(unwired, at, () => ({ [list]: machine[list].filter((each) => each !== name) }));
  return { model: prunePaths(removed), remarks: newStart(model, removed, at) };
}
