// The type rule of a machine: which packets and values of its variables enable each rule.
import { ExprError, namesIn, type Expr, type NameExpr } from '../expr/ast';
import type { BoundCondition, BoundRewrite } from '../expr/bind';
import { NONE, type Bdd } from '../packets/sets/bdd';
import { boxOf } from '../packets/sets/described';
import type { Evaluator } from '../packets/sets/evaluator';
import type { PacketSpace } from '../packets/sets/space';
import type { Vocabulary } from '../packets/sets/vocabulary';
import { formulasOfRule, ownInput, ownType, STATE } from '../primitives/machine/config';
import type { MachineConfig, Rule } from '../primitives/machine/config';
import { within } from '../primitives/properties';

export function addRulesTo(vocabulary: Vocabulary, config: MachineConfig): void {
  vocabulary.addType(ownType(config, config.states).type);
  for (const { when, sends, set } of config.rules) {
    if (when) vocabulary.addCondition(when.expr);
    for (const { rewrite } of sends) vocabulary.addRewrite(rewrite);
    // Variables are taken to have any value within their bounds, so nothing relates a new one to the old.
    for (const { value } of set.assignments) vocabulary.addCondition(value);
  }
}

export function expressionsOf(formula: BoundCondition | BoundRewrite): Expr[] {
  return 'expr' in formula ? [formula.expr] : formula.assignments.map(({ value }) => value);
}

/**
 * The cases in which a rule can fire: its packet, with what it reads of the other packets and of the variables in
 * further copies of those fields. `arriving` is by input. Throws a `PropertyError`.
 */
export function casesOf(evaluator: Evaluator, config: MachineConfig, rule: Rule, arriving: readonly Bdd[]): Bdd {
  const { space } = evaluator;
  const packets = rule.reads.length > 0 ? rule.reads.map((input) => arriving[input]) : [space.singleton({})];
  if (packets.includes(NONE) || rule.states.length === 0) return NONE;
  const formulas = formulasOfRule(rule);
  for (const formula of formulas) within(formula.origin, () => refuseAmbiguous(space, formula, rule, packets[0]));

  const states = rule.states.map((state) => config.states[state]);
  const reads = formulas.flatMap(expressionsOf).flatMap(namesIn);
  const together = [...packets, boxOf(space, ownType(config, states).type)].reduce((joined, set, place) => {
    const wanted = new Set(reads.filter(({ input }) => input === place).map(({ name }) => name));
    const copied = space.move(set, ({ field }) => (wanted.has(field) ? space.slot(field, place) : undefined));
    return space.bdd.and(joined, copied);
  });
  const { when } = rule;
  return when ? within(when.origin, () => evaluator.split(when.expr, together).yes) : together;
}

function refuseAmbiguous(space: PacketSpace, formula: BoundCondition | BoundRewrite, rule: Rule, packets: Bdd): void {
  const isField = ({ name }: NameExpr): boolean => {
    if (!space.has(name)) return false;
    const { integers, labels } = space.contentsOf(packets, space.slot(name));
    return integers !== undefined || labels.length > 0;
  };
  const own = expressionsOf(formula)
    .flatMap(namesIn)
    .filter(({ input }) => input === ownInput(rule));
  const read = [...own, ...formula.paramReads].find(isField);
  if (!read) return;
  const ownThing = read.name === STATE ? "the machine's state" : 'a variable';
  const other = own.includes(read) ? ownThing : 'a constant or a parameter';
  throw new ExprError(`"${read.name}" is both ${other} and a field of the rule's packet. Rename one of them.`, read);
}
