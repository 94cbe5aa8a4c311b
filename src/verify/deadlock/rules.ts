// The deadlock equations of each kind, for a node whose outputs are persistent. Others are in nonPersistent.ts.
//
// Persistence means that an offer stays, with its packet, until it is taken, and that readiness stays until a packet
// comes. So a channel that offers again and again, and is ready again and again, transfers again and again.
//
// A rule may state only what holds at the end of every fair run. Saying too little costs proofs; saying too much
// gives a wrong "free of deadlock". equations.test.ts checks the rules against the runs of random networks.
import { keepsWilling, type UntimedPart } from '../../analysis/kinds';
import { applyRule, type RuleTable } from '../../analysis/ruleTable';
import type { NetworkNode } from '../../compile/network';
import type { Oracle } from '../../primitives/oracle';
import type { Passage } from '../classes/classes';
import type { Snapshot } from '../invariants/snapshot';
import { FALSE, TRUE, type Formula, type Literal } from '../solver/formula';
import { backwards, forwards, type ByClass, type IdleBlockVariables } from './idleBlock';

/** A node, and the formula that its equations go into. */
export interface NodeContext {
  readonly formula: Formula;
  readonly snapshot: Snapshot;
  /** By channel. */
  readonly variables: readonly IdleBlockVariables[];
  readonly node: NetworkNode;
  readonly passages: readonly Passage[];
}

/** The same with the variables of the node's ports at hand. */
interface RuleContext extends NodeContext {
  readonly inputs: readonly IdleBlockVariables[];
  readonly outputs: readonly IdleBlockVariables[];
  readonly offered: ByClass;
}

const DEADLOCK_RULES: RuleTable<UntimedPart, RuleContext> = {
  source({ formula, outputs: [o] }, part) {
    fixWillingness(formula, o.offers, part);
    if (!Array.isArray(part.emit)) return;
    // A list is sent cyclically, so a source that keeps transferring offers every class in it.
    for (const offered of o.offersClass) formula.imply([o.offers, o.ready], [offered]);
  },
  sink: ({ formula, inputs: [i] }, part) => fixWillingness(formula, i.ready, part),
  function: (context) => wire(context),
  shaper: (context) => wire(context),
  // A delay counts only while it is offered something, so until then it is not ready.
  delay: (context, { cycles }) => wire(context, cycles > 0 ? context.inputs[0].offers : TRUE),
  queue,
  fork: (context, { mode }) => (mode === 'eager' ? eagerFork(context) : lazyFork(context, mode === 'strict')),
  join: (context, { mode }) => join(context, mode === 'strict'),
  switch: switch_,
  merge: (context, { policy }) => merge(context, policy === 'priority'),
  balancer,
};

export function addPersistentRules(context: NodeContext, part: UntimedPart): void {
  const { node, variables } = context;
  const inputs = node.inputs.map((channel) => variables[channel]);
  const outputs = node.outputs.map((channel) => variables[channel]);
  const offered: ByClass = (channel) => variables[channel].offersClass;
  applyRule(DEADLOCK_RULES, { ...context, inputs, outputs, offered }, part);
}

/** An unfair source or sink may do either, so its variable stays free. */
function fixWillingness(formula: Formula, variable: Literal, oracle: Oracle): void {
  const willing = keepsWilling(oracle);
  if (willing !== undefined) formula.equate(variable, willing ? TRUE : FALSE);
}

/** What the outputs offer comes from the inputs, and while `open` holds, what the inputs offer comes out. */
function pass({ formula, offered }: RuleContext, passages: readonly Passage[], open: Literal = TRUE): void {
  forwards(formula, passages, open, offered);
  for (const passage of passages) backwards(formula, [passage], TRUE, offered);
}

/** A node that delays a packet by a finite time at most. Its input is ready if its output is and `alsoNeeds` holds. */
function wire(context: RuleContext, alsoNeeds: Literal = TRUE): void {
  const { formula, inputs, outputs, passages } = context;
  formula.equate(inputs[0].ready, formula.all([outputs[0].ready, alsoNeeds]));
  pass(context, passages);
}

/** `flow` and `pipe` change when a packet moves, and not whether it does. */
function queue({ formula, snapshot, inputs: [i], outputs: [o], passages: [passage], offered }: RuleContext): void {
  const { empty, full, holds } = snapshot.at(passage.to);
  // It blocks just when it is full and its output is blocked. It is idle only if it is empty and its input is idle.
  formula.equate(i.ready, formula.any([o.ready, -full]));
  formula.imply([i.offers, -o.ready], [full]);
  formula.imply([-o.offers], [empty]);
  formula.imply([i.offers], [o.offers]);
  // While it drains, the classes that leave are those that enter.
  const entering = i.takesClass ?? i.offersClass;
  forwards(formula, [passage], o.ready, () => entering, offered);
  backwards(formula, [passage], o.ready, () => entering, offered);
  // A blocked head is one of the packets that it holds, and while it drains each of those gets to the head.
  o.offersClass.forEach((atHead, y) => {
    formula.imply([atHead, -o.ready], [holds[y]]);
    formula.imply([holds[y], o.ready], [atHead]);
  });
}

/** An output offers only while the others are ready, and in a strict fork only while it is ready itself. */
function lazyFork(context: RuleContext, strict: boolean): void {
  const { formula, inputs, outputs, passages } = context;
  const [i] = inputs;
  const ready = outputs.map((o) => o.ready);
  formula.equate(i.ready, formula.all(ready));
  outputs.forEach((o, j) => {
    const awaited = strict ? ready : ready.toSpliced(j, 1);
    formula.equate(o.offers, formula.all([i.offers, ...awaited]));
    pass(context, [passages[j]], o.offers);
  });
}

/** Each output sends its copy when it can. The snapshot holds a packet there if that copy has gone ahead. */
function eagerFork(context: RuleContext): void {
  const { formula, snapshot, inputs, outputs, passages } = context;
  const [i] = inputs;
  const finished = outputs.map((o, j) => {
    const passage = passages[j];
    const { empty, holds } = snapshot.at(passage.to);
    // If the input is dead, each copy has either gone for good, or never goes.
    const gone = formula.all([i.dead, -empty]);
    formula.imply([-i.offers], [empty]);
    formula.imply([i.dead, empty], [-o.ready]);
    formula.equate(o.offers, formula.all([i.offers, -gone]));
    pass(context, [passage], o.offers);
    passage.leadsTo.forEach((results, x) => {
      const copies = results.map((y) => holds[y]);
      formula.imply([gone, i.offersClass[x]], copies);
    });
    return formula.any([gone, o.ready]);
  });
  formula.equate(i.ready, formula.all(finished));
}

/** An input is ready only while the others offer, and in a strict join only while it offers itself. */
function join(context: RuleContext, strict: boolean): void {
  const { formula, inputs, outputs, passages } = context;
  const [o] = outputs;
  const offers = inputs.map((i) => i.offers);
  formula.equate(o.offers, formula.all(offers));
  inputs.forEach((i, j) => {
    const awaited = strict ? offers : offers.toSpliced(j, 1);
    formula.equate(i.ready, formula.all([o.ready, ...awaited]));
    pass(context, [passages[j]], o.offers);
  });
}

/** It shows one packet at a time, so one dead output blocks the input and leaves the other outputs idle. */
function switch_(context: RuleContext): void {
  const { formula, inputs, outputs, passages } = context;
  const [i] = inputs;
  const transfers = outputs.map(({ offers, ready }) => formula.all([offers, ready]));
  formula.equate(i.ready, formula.any(transfers));
  for (const o of outputs) formula.imply([o.dead], [-i.ready]);
  formula.atMostOne(outputs.map(({ dead }) => dead));
  pass(context, passages);
}

/** An input is ready only in the cycles in which it wins and transfers. */
function merge({ formula, inputs, outputs: [o], passages, offered }: RuleContext, byPriority: boolean): void {
  const offers = inputs.map((i) => i.offers);
  const served = inputs.map((i) => i.ready);
  formula.equate(o.offers, formula.any(offers));
  formula.imply([o.offers, o.ready], served);
  inputs.forEach((i, j) => {
    formula.imply([i.ready], [o.ready]);
    formula.imply([i.ready], [i.offers]);
    // Round robin serves every input in the end. By priority, an input may starve while an earlier one keeps offering.
    const preferred = byPriority ? offers.slice(0, j) : [];
    formula.imply([i.offers, o.ready], [i.ready, ...preferred]);
    forwards(formula, [passages[j]], i.ready, offered);
  });
  backwards(formula, passages, TRUE, offered);
}

/** It offers only to an output that is ready. One that stays ready has its turn, but not with any given class. */
function balancer(context: RuleContext): void {
  const { formula, inputs, outputs, passages } = context;
  const [i] = inputs;
  formula.equate(i.ready, formula.any(outputs.map(({ ready }) => ready)));
  for (const o of outputs) formula.equate(o.offers, formula.all([i.offers, o.ready]));
  pass(context, passages, i.ready);
}
