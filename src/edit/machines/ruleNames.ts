// The check of a variable's bounds goes by the path MACHINE.RULE.VARIABLE, and a rule without a name by its place.
import { ruleName, type MachineRule } from '../../model/machine';
import type { Model } from '../../model/model';
import { freshName } from '../../model/names';
import { followPaths } from '../paths';
import { writePath } from '../pathSteps';
import { machineAt, type MachineAt } from './machine';

/** From old to new. Edits share the rules that they leave alone, and one that is changed keeps its place. */
function namesAfter(old: readonly MachineRule[], rules: readonly MachineRule[]): Map<string, string> {
  const names = rules.map(ruleName);
  return new Map(
    old.map((rule, k) => {
      const name = ruleName(rule, k);
      const keepsPlace = rules.length === old.length && (rules[k] === rule || !rules.includes(rule));
      const place = keepsPlace ? k : rules.indexOf(rule);
      if (place >= 0) return [name, names[place]];
      // What was expected of a removed rule must not pass to the one that takes its place.
      return [name, names.includes(name) ? freshName(`removed_${name}`, new Set(names)) : name];
    }),
  );
}

/** Rewrites the expectations of `after`, in which one machine's rules have changed. */
export function followRuleNames(before: Model, after: Model, at: MachineAt): Model {
  if (!after.expect) return after;
  const { rules, vars } = machineAt(before, at);
  const names = namesAfter(rules, machineAt(after, at).rules);
  return followPaths(before, after, at.module, (steps) => {
    const [machine, rule] = steps;
    const variable = steps[steps.length - 1];
    if (steps.length < 3 || machine.name !== at.node || !Object.hasOwn(vars, variable.name)) return steps;
    const name = names.get(writePath(steps.slice(1, -1)));
    return name === undefined ? steps : [machine, { ...rule, name }, variable];
  });
}
