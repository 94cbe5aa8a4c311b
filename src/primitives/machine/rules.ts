// Reads a machine's rules. Each cell of the table is read by itself, so that all faulty ones are reported.
import type { BoundRewrite, Params } from '../../expr/bind';
import { ruleName, type MachineRule } from '../../model/machine';
import { grouped, suggestion } from '../../model/names';
import { locate, PropertyError, readEach } from '../properties';
import type { Located, Origin, Property, PropertyInfo } from '../properties';
import type { Declarations, Rule, Send } from './config';
import { RuleScope } from './scope';

/** Each pair of rules may need a bit for its order. */
export const MAX_RULES = 512;

export function rules(info: PropertyInfo): Property<readonly Rule[]> {
  return {
    ...info,
    type: 'rules',
    fallback: [],
    read(drawn: MachineRule[], { property, params, earlier = {} }) {
      if (drawn.length > MAX_RULES)
        throw new PropertyError(`A machine may have at most ${grouped(MAX_RULES)} rules.`, { property });
      const { inputs, outputs, states, vars } = earlier as Partial<Declarations>;
      // Their faults have been reported, and every rule that names one would only repeat them.
      if (!inputs || !outputs || !states || !vars) return [];
      return readEach(drawn, (rule, item) => readRule(rule, item, { inputs, outputs, states, vars }, params));
    },
  };
}

function readRule(drawn: MachineRule, item: number, machine: Declarations, params: Params): Rule {
  const at = (part: string): Origin => ({ property: 'rules', item, part });
  const takes = (drawn.take ?? []).map((name) => placeOf(name, machine.inputs, 'input', at('take')));
  const peeks = (drawn.peek ?? []).map((name) => placeOf(name, machine.inputs, 'input', at('peek')));
  const reads = [...takes, ...peeks];
  const repeated = reads.findIndex((input, k) => reads.indexOf(input) < k);
  if (repeated >= 0) {
    const message = `The rule lists the input "${machine.inputs[reads[repeated]]}" twice.`;
    throw new PropertyError(message, at(repeated < takes.length ? 'take' : 'peek'));
  }

  const scope = new RuleScope(machine, reads, params);
  const stateNamed = (name: string, part: string): number => placeOf(name, machine.states, 'state', at(part));
  const readSend = ([output, text]: [string, string]): Send => ({
    output: placeOf(output, machine.outputs, 'output', at(`send.${output}`)),
    rewrite: locate(at(`send.${output}`), () => scope.rewrite(text)),
  });
  const readSet = (): Located<BoundRewrite> => locate(at('set'), () => scope.assignments(drawn.set ?? ''));
  const { when = '', goto } = drawn;
  const cells: (() => Partial<Rule>)[] = [
    () => ({ states: [...new Set(drawn.in ?? machine.states)].map((name) => stateNamed(name, 'in')) }),
    () => (when.trim() === '' ? {} : { when: locate(at('when'), () => scope.condition(when)) }),
    () => ({ sends: readEach(Object.entries(drawn.send ?? {}), readSend) }),
    () => ({ set: readSet() }),
    () => (goto === undefined ? {} : { goto: stateNamed(goto, 'goto') }),
  ];
  const parts = readEach(cells, (read) => read());
  return Object.assign({ name: ruleName(drawn, item), takes, peeks, reads }, ...parts) as Rule;
}

function placeOf(name: string, names: readonly string[], noun: string, origin: Origin): number {
  const place = names.indexOf(name);
  if (place >= 0) return place;
  const known = names.length > 0 && names.length <= 12 ? ` It has ${names.join(', ')}.` : '';
  throw new PropertyError(`The machine has no ${noun} "${name}".${suggestion(name, names) || known}`, origin);
}
