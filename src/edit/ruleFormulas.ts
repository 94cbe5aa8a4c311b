// Replacing the names that a machine's rules and variables read.
import { drawnMachine, type MachineRule } from '../model/machine';
import type { ModelNode } from '../model/model';
import { EditError, patch, revise } from './change';
import { reviseValues } from './declarations/records';
import { substituteInCount, substituteInText, type Substitute } from './substitution';

/** A rule has no `i0`: it says that a name is a field by its input's name. A variable cannot be told apart at all. */
function inRule(machine: ModelNode, rule: MachineRule, outer: Substitute): MachineRule {
  const [input] = [...(rule.take ?? []), ...(rule.peek ?? [])];
  const replace: Substitute = (name) => {
    const value = outer(name);
    const isOwn = name === 'state' || Object.hasOwn(drawnMachine(machine).vars, name);
    if (value !== `i0.${name}`) return isOwn ? undefined : value;
    if (isOwn)
      throw new EditError(
        `The machine "${machine.name}" reads its own "${name}", and here that name is taken. Rename one of them first.`,
      );
    return input && `${input}.${name}`;
  };
  return patch(rule, {
    when: rule.when && substituteInText(rule.when, replace),
    send: rule.send && reviseValues(rule.send, (text) => substituteInText(text, replace, true)),
    set: rule.set && substituteInText(rule.set, replace, true),
  });
}

export function substituteInMachine(node: ModelNode, replace: Substitute): ModelNode {
  const { vars, rules } = drawnMachine(node);
  const counted = reviseValues(vars, (variable) =>
    patch(variable, {
      max: substituteInCount(variable.max, replace),
      bits: substituteInCount(variable.bits, replace),
      init: variable.labels ? variable.init : substituteInCount(variable.init, replace),
    }),
  );
  return patch(node, {
    vars: node.vars && counted,
    rules: node.rules && revise(rules, (rule) => inRule(node, rule, replace)),
  });
}
