// Edits of a machine's variables.
import type { MachineVariable } from '../../model/machine';
import type { Count, DeclaredField, Model } from '../../model/model';
import { freshName } from '../../model/names';
import { EditError, moduleNamed, nodeNamed, patch } from '../change';
import { checkDeclaredName, declared, renameKey, shiftItem, shiftKey, withoutKey } from '../declarations/records';
import type { Remarked } from '../declarations/uses';
import { prunePaths } from '../paths';
import { followMachineRename } from '../properties/machineNames';
import { indicesOf } from '../ranges';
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
import { findBareName, findLabel, mentions, renamedInTexts } from './mentions';
import { sharingRemarks } from './names';

function variableAt(model: Model, at: MachineAt, name: string): MachineVariable {
  return declared('variable', machineAt(model, at).vars, name);
}

function withVariable(model: Model, at: MachineAt, name: string, variable: MachineVariable): Model {
  return withMachine(model, at, ({ vars }) => ({
    vars: vars[name] === variable ? vars : { ...vars, [name]: variable },
  }));
}

/** What a variable of that name could be mistaken for in the machine's rules, if anything. */
function clashOf(model: Model, at: MachineAt, name: string): string | undefined {
  const host = moduleNamed(model, at.module);
  if (name === 'state') return "the machine's state";
  if (indicesOf(nodeNamed(host, at.node)).includes(name)) return 'an index';
  if (Object.hasOwn(host.params ?? {}, name)) return 'a parameter';
  return Object.hasOwn(model.constants ?? {}, name) ? 'a constant' : undefined;
}

export function addVariable(model: Model, at: MachineAt): Model {
  const { vars, rules } = machineAt(model, at);
  const has = (name: string): boolean =>
    Object.hasOwn(vars, name) ||
    clashOf(model, at, name) !== undefined ||
    rules.some((rule) => mentions(rule, findBareName(name)));
  return withVariable(model, at, freshName('count', { has }), { max: 3 });
}

export function renameVariable(model: Model, at: MachineAt, old: string, name: string): Remarked {
  if (name === old) return { model, remarks: [] };
  const { vars, rules } = machineAt(model, at);
  checkDeclaredName('variable', name, Object.keys(vars));
  const clash = clashOf(model, at, name);
  if (clash) throw new EditError(`"${name}" is already the name of ${clash}.`);
  const readers = describeRules(rules, (rule) => mentions(rule, findBareName(name)));
  // Rules may well be written before their variable is. Only two names that merge could not be told apart again.
  if (readers && rules.some((rule) => mentions(rule, findBareName(old))))
    throw new EditError(`"${name}" already means something else in ${readers}.`);
  const renamed = withMachine(model, at, () => ({
    vars: renameKey(vars, old, name),
    rules: reviseRules(rules, (rule) => renamedInTexts(rule, findBareName(old), name)),
  }));
  return {
    model: followMachineRename(model, renamed, at.module, at.node, 'variable', old, name),
    remarks: readers ? [`In ${readers}, "${name}" now means this variable.`] : [],
  };
}

export function shiftVariable(model: Model, at: MachineAt, name: string, by: 1 | -1): Model {
  return withMachine(model, at, ({ vars }) => ({ vars: shiftKey(vars, name, by) }));
}

export function removeVariable(model: Model, at: MachineAt, name: string): Model {
  refuseIfInRules(name, machineAt(model, at).rules, (rule) => mentions(rule, findBareName(name)));
  return prunePaths(withMachine(model, at, ({ vars }) => ({ vars: withoutKey(vars, name) })));
}

/** Its first value stays, unless it changes between numbers and labels. */
export function setVariableForm(model: Model, at: MachineAt, name: string, form: DeclaredField): Remarked {
  const old = variableAt(model, at, name);
  const losesInit = old.init !== undefined && !old.labels !== !form.labels;
  const cleared = { max: undefined, bits: undefined, labels: undefined, init: losesInit ? undefined : old.init };
  return {
    model: withVariable(model, at, name, patch(old, { ...cleared, ...form })),
    remarks: losesInit ? [`"${name}" no longer starts as ${old.init}.`] : [],
  };
}

export function setInit(model: Model, at: MachineAt, name: string, init: Count | undefined): Model {
  const old = variableAt(model, at, name);
  const isDefault = init === (old.labels?.[0] ?? 0);
  return withVariable(model, at, name, patch(old, { init: isDefault ? undefined : init }));
}

export function addVariableLabel(model: Model, at: MachineAt, name: string): Model {
  const { labels = [] } = variableAt(model, at, name);
  return setVariableForm(model, at, name, { labels: [...labels, freshName('label', new Set(labels))] }).model;
}

/** The variable still starts as it did. */
export function shiftVariableLabel(model: Model, at: MachineAt, name: string, index: number, by: 1 | -1): Model {
  const { labels = [], init = labels[0] } = variableAt(model, at, name);
  return setInit(setVariableForm(model, at, name, { labels: shiftItem(labels, index, by) }).model, at, name, init);
}

export function renameVariableLabel(model: Model, at: MachineAt, name: string, old: string, label: string): Remarked {
  if (label === old) return { model, remarks: [] };
  const variable = variableAt(model, at, name);
  const { labels = [], init } = variable;
  checkLabel('label', label, labels);
  const relabelled = patch(variable, { labels: renamedIn(labels, old, label), init: init === old ? label : init });
  const renamed = withMachine(withVariable(model, at, name, relabelled), at, ({ rules }) => ({
    rules: reviseRules(rules, (rule) => renamedInTexts(rule, findLabel(name, old), label)),
  }));
  return {
    model: followMachineRename(model, renamed, at.module, at.node, { labelOf: name }, old, label),
    remarks: sharingRemarks(machineAt(model, at).rules, name, old),
  };
}

export function removeVariableLabel(model: Model, at: MachineAt, name: string, label: string): Remarked {
  const variable = variableAt(model, at, name);
  const { labels = [], init = labels[0] } = variable;
  if (labels.length === 1) throw new EditError('A variable needs a label.');
  refuseIfInRules(label, machineAt(model, at).rules, (rule) => mentions(rule, findLabel(name, label)));
  const left = labels.filter((each) => each !== label);
  const wasFirstValue = init === label;
  const changes = { labels: left, init: wasFirstValue ? undefined : variable.init };
  return {
    model: withVariable(model, at, name, patch(variable, changes)),
    remarks: wasFirstValue ? [`"${name}" now starts as ${left[0]}.`] : [],
  };
}
