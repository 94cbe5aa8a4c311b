// Edits of a machine's rules.
import type { MachineRule } from '../../model/machine';
import type { Model } from '../../model/model';
import { freshName, suggestion } from '../../model/names';
import { EditError, patch } from '../change';
import { shiftItem } from '../declarations/records';
import { missingIn, readCell, type Column } from './cells';
import { machineAt, withMachine, type MachineAt } from './machine';
import { addName, NOUNS } from './names';
import { followRuleNames } from './ruleNames';

/** As a row reads, and as a file lists them. */
const KEYS = ['name', 'in', 'take', 'peek', 'when', 'send', 'set', 'goto'] as const;

function withRules(
  model: Model,
  at: MachineAt,
  change: (rules: readonly MachineRule[]) => readonly MachineRule[],
): Model {
  const changed = withMachine(model, at, ({ rules }) => ({ rules: change(rules) }));
  return followRuleNames(model, changed, at);
}

export function addRule(model: Model, at: MachineAt, index: number): Model {
  return withRules(model, at, (rules) => rules.toSpliced(index, 0, {}));
}

/** The copy comes right after it. */
export function duplicateRule(model: Model, at: MachineAt, index: number): Model {
  return withRules(model, at, (rules) => {
    const { name } = rules[index];
    const taken = new Set(rules.map((rule) => rule.name));
    return rules.toSpliced(index + 1, 0, patch({ ...rules[index] }, { name: name && freshName(name, taken) }));
  });
}

export function removeRule(model: Model, at: MachineAt, index: number): Model {
  return withRules(model, at, (rules) => rules.toSpliced(index, 1));
}

export function shiftRule(model: Model, at: MachineAt, index: number, by: 1 | -1): Model {
  return withRules(model, at, (rules) => shiftItem(rules, index, by));
}

export interface Cell {
  readonly row: number;
  readonly column: Column;
}

/** Refuses a text that names a state or a port that the machine lacks. */
export function setCell(model: Model, at: MachineAt, { row, column }: Cell, text: string): Model {
  const machine = machineAt(model, at);
  const old = machine.rules.at(row);
  if (!old) throw new EditError('This rule is gone.');
  const changes = readCell(machine, column, text);
  for (const { list, name } of missingIn(machine, changes))
    throw new EditError(`There is no ${NOUNS[list]} "${name}".${suggestion(name, machine[list])}`);
  if (changes.name !== undefined && machine.rules.some(({ name }, k) => k !== row && name === changes.name))
    throw new EditError(`Another rule is already named "${changes.name}".`);
  const rule = patch(old, changes);
  const ordered = Object.fromEntries(KEYS.filter((key) => key in rule).map((key) => [key, rule[key]]));
  if (JSON.stringify(rule) === JSON.stringify(old)) return model;
  return withRules(model, at, (rules) => rules.with(row, { ...ordered, ...rule }));
}

/** As `setCell`, but first adds the states and ports that are missing. */
export function setCellAdding(model: Model, at: MachineAt, cell: Cell, text: string): Model {
  const machine = machineAt(model, at);
  const missing = missingIn(machine, readCell(machine, cell.column, text));
  const completed = missing.reduce((now, { list, name }) => addName(now, at, list, name), model);
  return setCell(completed, at, cell, text);
}
