// Which packets each channel can carry: the least fixed point of the primitives' flows.
import { ExprError, subexpressions, type Expr, type NameExpr } from '../expr/ast';
import { changesNothing } from '../expr/bind';
import { isOperator, RESULT_BITS } from '../expr/integers';
import { stronglyConnected } from '../graph/components';
import { getOrCreate } from '../model/maps';
import type { Packet } from '../model/model';
import { conforms } from '../packets/declared';
import { NONE, TooHard, type Bdd } from '../packets/sets/bdd';
import { boxOf, membersIn } from '../packets/sets/described';
import { Evaluator } from '../packets/sets/evaluator';
import { image } from '../packets/sets/image';
import { PacketSpace } from '../packets/sets/space';
import type { Value } from '../packets/sets/values';
import { Vocabulary } from '../packets/sets/vocabulary';
import { widen } from '../packets/sets/widen';
import { NOTHING, type PacketType } from '../packets/type';
import { allocator } from '../primitives/allocator';
import type { Created, Passed, Primitive } from '../primitives/definition';
import type { MachineConfig } from '../primitives/machine/config';
import { machine } from '../primitives/machine/machine';
import { configOf, isKind } from '../primitives/nodes';
import { PropertyError, within } from '../primitives/properties';
import { isFollowing } from '../primitives/switch';
import { receiverOf, type Network, type NetworkNode, type TypedPort } from './network';
import type { Place } from './problems';
import { addRulesTo, casesOf } from './ruleTypes';
import { typeFault } from './typeChecks';

export interface Inference {
  readonly space: PacketSpace;
  /** By channel. Never narrower than what can really occur. */
  readonly sets: readonly Bdd[];
  /** If not, some set is wider than the flows make it. */
  readonly exact: boolean;
  /** The channels whose sets may be so: those at or behind a place where exactness was given up. */
  readonly widened: ReadonlySet<number>;
  /** By the node or the assertion that has them. */
  readonly faults: ReadonlyMap<{ readonly place: Place }, PropertyError>;
}

/** A loop that computes is followed exactly for so many rounds or so much work, and then widened. */
const WIDEN_LATE = { leastRounds: 20, mostRounds: 4200, steps: 3_000_000 };
const WIDEN_SOON = { leastRounds: 3, mostRounds: 3, steps: 0 };

/** Tried in turn until one stays within its budget. Only many wide, related fields get past the first. */
const STRATEGIES = [
  { interleave: true, operationBudget: 100_000, loops: WIDEN_LATE },
  { interleave: false, operationBudget: 100_000, loops: WIDEN_LATE },
  { interleave: false, operationBudget: 500, loops: WIDEN_LATE },
];
/**
 * A memory's word may be any value, so exact sets are out of reach, and a processor would spend seconds on them.
 * Such a model is first tried with rough sets, which stand if they show no fault.
 */
const ROUGH = { interleave: true, operationBudget: 1000, loops: WIDEN_SOON };
const NODE_BUDGET = 3_000_000;

export function inferTypes(network: Network): Inference {
  return infer(network, []);
}

/** By channel: what it could carry if each typed port passed on its whole type. Faults on the way are passed over. */
export function inferDeclaredTypes(network: Network): PacketType[] {
  const { space, sets } = infer(network, network.typedPorts);
  return sets.map((set) => space.typeOf(set)).map((type) => (typeFault(type, network) ? NOTHING : type));
}

/** The channels of the `assumed` ports carry just their whole types. */
function infer(network: Network, assumed: readonly TypedPort[]): Inference {
  const vocabulary = vocabularyOf(network);
  const strategies = network.nodes.some(readsMemory) ? [ROUGH, ...STRATEGIES] : STRATEGIES;
  for (const strategy of strategies) {
    try {
      const inference = solveWith(strategy, network, vocabulary, assumed);
      if (strategy !== ROUGH || isFaultless(network, inference)) return inference;
    } catch (error) {
      if (!(error instanceof TooHard)) throw error;
    }
  }
  throw new TooHard();
}

/** Most fields need few bits, and more would cost time. So a computed field gets more only when it outgrows them. */
function solveWith(
  strategy: typeof ROUGH,
  network: Network,
  vocabulary: Vocabulary,
  assumed: readonly TypedPort[],
): Inference {
  for (;;) {
    const space = new PacketSpace(vocabulary, strategy.interleave);
    const evaluator = new Evaluator(space, strategy.operationBudget);
    const inference = new Solver(network, vocabulary, evaluator, strategy.loops).solve(assumed);
    if (space.outgrown.size === 0) return inference;
    for (const [field, values] of space.outgrown) vocabulary.reserve(field, values);
  }
}

function readsMemory({ flows }: NetworkNode): boolean {
  return flows.some((flow) => 'from' in flow && flow.rewrite?.assignments.some(({ value }) => value.op === 'word'));
}

function isFaultless(network: Network, { space, sets, faults }: Inference): boolean {
  if (faults.size > 0 || sets.some((set) => typeFault(space.typeOf(set), network))) return false;
  return network.typedPorts.every(({ channel, type }) => conforms(space.typeOf(sets[channel]), type));
}

function extraConditionsOf({ primitive, config }: NetworkNode): ReturnType<NonNullable<Primitive['asks']>> {
  return (config && primitive.asks?.(config)) ?? [];
}

function vocabularyOf({ nodes, assertions, probes, typedPorts, version }: Network): Vocabulary {
  const vocabulary = new Vocabulary(RESULT_BITS[version]);
  for (const { type } of new Set(typedPorts.map((port) => port.type))) vocabulary.addType(type);
  for (const assertion of assertions) if ('carries' in assertion) vocabulary.addCondition(assertion.carries.expr);
  for (const bound of probes.flatMap(({ start, end, key, check }) => [start.when, end.when, key, check]))
    if (bound) vocabulary.addCondition(bound.expr);
  for (const { condition } of nodes.flatMap(extraConditionsOf)) vocabulary.addCondition(condition.expr);
  for (const config of nodes.flatMap((node) => configOf(node, machine) ?? [])) addRulesTo(vocabulary, config);
  for (const flow of nodes.flatMap((node) => node.flows)) {
    if (!('creates' in flow)) {
      const condition = flow.route?.conditions[flow.route.picked];
      if (condition) vocabulary.addCondition(condition.expr);
      if (flow.tests) vocabulary.addCondition(flow.tests.expr);
      if (flow.rewrite) vocabulary.addRewrite(flow.rewrite);
    } else if ('members' in flow.creates) {
      vocabulary.addCondition(flow.creates.condition.expr);
      vocabulary.addType(flow.creates.type);
    } else for (const packet of new Set(flow.creates)) vocabulary.addPacket(packet);
  }
  return vocabulary;
}

class Solver {
  private readonly space: PacketSpace;
  private readonly sets: Bdd[];
  private readonly faults = new Map<{ readonly place: Place }, PropertyError>();
  private readonly created = new Map<Created['creates'], { members: Bdd; exact: boolean }>();
  /** How often each node has computed new packets, and the work that all of them have spent on repeats. */
  private readonly rounds = new Map<NetworkNode, number>();
  /** The channels whose sets are given. */
  private readonly fixed = new Set<number>();
  private loopSteps = 0;
  /** The nodes that gave up exactness. */
  private readonly inexact = new Set<NetworkNode>();

  constructor(
    private readonly network: Network,
    private readonly vocabulary: Vocabulary,
    private readonly evaluator: Evaluator,
    private readonly loops: typeof WIDEN_LATE,
  ) {
    this.space = evaluator.space;
    this.sets = network.channels.map(() => NONE);
  }

  solve(assumed: readonly TypedPort[]): Inference {
    const { network } = this;
    this.assume(assumed);
    const receiversOf = (node: NetworkNode): NetworkNode[] =>
      node.outputs.flatMap((channel) => receiverOf(network, channel) ?? []);
    const roots = [...network.nodes.filter((node) => node.inputs.length === 0), ...network.nodes];
    // In flow order, so that only loops are visited more than once.
    for (const component of stronglyConnected(roots, receiversOf).reverse()) this.settle(component.reverse());
    const { space, sets, faults } = this;
    const widened = new Set([...this.inexact].flatMap((node) => node.outputs));
    for (const channel of widened) for (const next of receiverOf(network, channel)?.outputs ?? []) widened.add(next);
    this.checkAssertions();
    return { space, sets, faults, exact: this.inexact.size === 0, widened };
  }

  private assume(ports: readonly TypedPort[]): void {
    const wholes = new Map<PacketType, Bdd>();
    for (const { channel, type: declared } of ports) {
      const whole = getOrCreate(wholes, declared.type, () => boxOf(this.space, declared.type));
      this.sets[channel] = this.space.bdd.or(this.sets[channel], whole);
      this.fixed.add(channel);
    }
  }

  /** Visits the nodes of one loop until no set grows. */
  private settle(members: readonly NetworkNode[]): void {
    const stale = new Set(members);
    let hasGrown = true;
    while (hasGrown) {
      hasGrown = false;
      for (const node of members) {
        if (!stale.has(node) || this.faults.has(node)) continue;
        stale.delete(node);
        for (const channel of this.visit(node)) {
          const receiver = receiverOf(this.network, channel);
          if (receiver) stale.add(receiver);
          hasGrown = true;
        }
      }
    }
  }

  /** An assertion's condition must make sense for every packet on its channel, as a switch's must. */
  private checkAssertions(): void {
    for (const assertion of this.network.assertions) {
      if (!('carries' in assertion)) continue;
      const origin = { property: 'assert', item: assertion.place.item };
      try {
        this.route([{ ...assertion.carries, origin }], this.sets[assertion.channel]);
      } catch (error) {
        if (!(error instanceof PropertyError)) throw error;
        this.faults.set(assertion, error);
      }
    }
  }

  /** Gives the channels whose sets grew. */
  private visit(node: NetworkNode): number[] {
    const { bdd } = this.space;
    const before = node.outputs.map((channel) => this.sets[channel]);
    const start = bdd.steps;
    const { approximations } = this.evaluator;
    try {
      const finished = bdd.attempt(NODE_BUDGET, () => {
        this.propagate(node);
        return true;
      });
      if (!finished) throw new TooHard();
    } catch (error) {
      if (!(error instanceof PropertyError)) throw error;
      this.faults.set(node, error);
    }
    if (this.evaluator.approximations > approximations) this.inexact.add(node);
    if ((this.rounds.get(node) ?? 0) > this.loops.leastRounds) this.loopSteps += bdd.steps - start;
    return node.outputs.filter((channel, k) => this.sets[channel] !== before[k]);
  }

  private propagate(node: NetworkNode): void {
    const { bdd } = this.space;
    // By input, and then by the list of conditions. Flows may share either without the other.
    const routes = node.inputs.map(() => new Map<object, Bdd[]>());
    const controller = configOf(node, machine);
    if (controller) this.propagateRules(node, controller);
    for (const { input, condition } of extraConditionsOf(node)) this.route([condition], this.sets[node.inputs[input]]);
    for (const flow of node.flows) {
      const channel = node.outputs[flow.to];
      if (this.fixed.has(channel)) continue;
      const known = this.sets[channel];
      if ('creates' in flow) {
        const { members, exact } = getOrCreate(this.created, flow.creates, () => this.create(flow.creates));
        this.sets[channel] = bdd.or(known, members);
        if (!exact) this.inexact.add(node);
        continue;
      }
      const inputs = flow.from.map((input) => this.sets[node.inputs[input]]);
      if (inputs.includes(NONE)) continue;
      if (flow.tests) this.route([flow.tests], inputs[0]);
      const { route, rewrite } = flow;
      if (route) {
        const routed = getOrCreate(routes[flow.from[0]], route.conditions, () =>
          this.route(route.conditions, inputs[0]),
        );
        inputs[0] = this.canFollowTo(node, flow, routed) ? routed[route.picked] : NONE;
      }
      if (!rewrite || changesNothing(rewrite) || inputs[0] === NONE) {
        this.sets[channel] = bdd.or(known, inputs[0]);
        continue;
      }
      const results = within(rewrite.origin, () => {
        this.checkAmbiguity(rewrite.paramReads, inputs[0]);
        return image(this.evaluator, rewrite, inputs);
      });
      this.sets[channel] = this.widenIfDue(node, rewrite, known, bdd.or(known, results));
    }
  }

  private propagateRules(node: NetworkNode, config: MachineConfig): void {
    const { evaluator, sets } = this;
    const arriving = node.inputs.map((channel) => sets[channel]);
    for (const rule of config.rules) {
      const cases = casesOf(evaluator, config, rule, arriving);
      if (cases === NONE) continue;
      for (const { output, rewrite } of rule.sends) {
        const channel = node.outputs[output];
        const results = within(rewrite.origin, () => image(evaluator, rewrite, [cases]));
        sets[channel] = this.widenIfDue(node, rewrite, sets[channel], this.space.bdd.or(sets[channel], results));
      }
    }
  }

  /**
   * A packet that follows takes the output of an earlier one, or at first the last output. Version 1 lets it take any,
   * and its types, which fix the widths in its RTL, must stay as they are.
   */
  private canFollowTo(node: NetworkNode, flow: Passed, routed: readonly Bdd[]): boolean {
    if (this.network.version === 1 || !isFollowing(flow)) return true;
    // Each of an allocator's flows has its own conditions, and nothing follows before there is a head.
    if (isKind(node, allocator)) return routed[1] !== NONE;
    return flow.to === node.outputs.length - 1 || routed[flow.to + 1] !== NONE;
  }

  private create(creates: Created['creates']): { members: Bdd; exact: boolean } {
    const { space } = this;
    if ('members' in creates) return membersIn(space, creates);
    const packets = [...new Set<Packet>(creates)];
    // A long list is no hard problem, so its cost does not count against the node's budget.
    const members = space.bdd.exempt(() =>
      packets.reduce((all, packet) => space.bdd.or(all, space.singleton(packet)), NONE),
    );
    return { members, exact: true };
  }

  /** The packets for each output. */
  private route(conditions: NonNullable<Passed['route']>['conditions'], packets: Bdd): Bdd[] {
    let rest = packets;
    // The conditions of a switch by number all compare one value, and each is asked of fewer packets than the last.
    const values = new Map<Expr, Value>();
    const taken = conditions.map(({ origin, expr, paramReads }) =>
      within(origin, () => {
        this.checkAmbiguity(paramReads, packets);
        const { yes, no } = this.evaluator.split(expr, rest, values);
        rest = no;
        return yes;
      }),
    );
    return [...taken, rest];
  }

  private checkAmbiguity(paramReads: readonly NameExpr[], packets: Bdd): void {
    for (const read of paramReads) {
      if (!this.space.has(read.name)) continue;
      const { integers, labels } = this.space.contentsOf(packets, this.space.slot(read.name));
      if (integers || labels.length > 0) {
        const other = this.network.constants.has(read.name) ? 'constant' : 'parameter';
        throw new ExprError(
          `"${read.name}" is both a ${other} and a field of the packets here. Rename one of them.`,
          read,
        );
      }
    }
  }

  /** Widens the fields that a rewrite computes, once its loop has had its share of exact rounds. */
  private widenIfDue(node: NetworkNode, rewrite: NonNullable<Passed['rewrite']>, before: Bdd, after: Bdd): Bdd {
    const computed = rewrite.assignments.filter(({ value }) => subexpressions(value).some(({ op }) => isOperator(op)));
    if (after === before || computed.length === 0) return after;
    const rounds = (this.rounds.get(node) ?? 0) + 1;
    this.rounds.set(node, rounds);
    const { leastRounds, mostRounds, steps } = this.loops;
    if (rounds <= leastRounds || (rounds <= mostRounds && this.loopSteps <= steps)) return after;
    this.inexact.add(node);
    return computed.reduce((set, { field }) => widen(this.space, before, set, field, this.vocabulary.constants), after);
  }
}
