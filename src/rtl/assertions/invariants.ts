// The invariants as assertions, with what one step of induction needs beside them.
import type { TypedDesign } from '../../analysis/typedDesign';
import type { Design } from '../../compile/compile';
import { inferTypes } from '../../compile/infer';
import { bufferOf, isRandom, type Buffer } from '../../netlist/cell';
import { add, and, arithmetic, constant, eq, FALSE, le, lt, mux, or, sub, TRUE, wordType } from '../../netlist/logic';
import type { Net } from '../../netlist/netlist';
import { isMemberNet } from '../../packets/membership';
import { NONE, type Bdd } from '../../packets/sets/bdd';
import { fork } from '../../primitives/fork';
import { join } from '../../primitives/join';
import { link } from '../../primitives/link';
import { configOf, isKind, registersOf } from '../../primitives/nodes';
import { queue } from '../../primitives/queue';
import { source } from '../../primitives/source';
import { writerOf } from '../../compile/channelEnds';
import { classesOf, coarseClasses, type Classes } from '../../verify/classes/classes';
import { equationOf } from '../../verify/invariants/equations';
import { invariantsOf, isWhole, type Invariant, type Term } from '../../verify/invariants/invariants';
import { nonPersistentChannels } from './nonPersistent';
import { implies, type RtlAssertion } from './standard';

/** Counting by class takes logic for each slot. */
const MAX_SLOTS = 1024;

export function invariantAssertions(design: Design): RtlAssertion[] {
  const { network, netlist, types } = design;
  // Only copying, pairing or a stock to start with can tie occupancies together.
  const mayHaveInvariants = network.nodes.some(
    (node) => isKind(node, fork) || isKind(node, join) || (configOf(node, queue)?.init.length ?? 0) > 0,
  );
  if (!mayHaveInvariants) return [];
  const typedDesign = { ...design, inference: inferTypes(network) };
  const eagerForks = network.nodes.filter((node) => configOf(node, fork)?.mode === 'eager');
  // A port may withdraw its ready, and then the packet at an eager fork can change between its copies.
  const nonPersistent = nonPersistentChannels(design);
  const persistent = eagerForks.every(({ inputs }) => !nonPersistent.has(inputs[0]));
  const small = netlist.cells.reduce((sum, cell) => sum + (bufferOf(cell)?.slots?.depth ?? 0), 0) <= MAX_SLOTS;

  const coarse = coarseClasses(typedDesign);
  // Induction knows nothing of the packets in a link.
  const linked = network.nodes.some((node) => isKind(node, link));
  const fine = persistent && small && !linked ? classesOf(typedDesign) : coarse;
  const [totals, detailed] = [coarse, fine].map((classes) => invariantsOf(typedDesign, classes, { open: true }));
  const byClass = detailed.length > totals.length;
  const classes = byClass ? fine : coarse;
  const invariants = byClass ? detailed : totals;
  if (invariants.length === 0) return [];
  const forks = byClass ? eagerForks : [];
  return [
    ...(small && (byClass || types.some(({ empty }) => empty)) ? typeAssertions(typedDesign) : []),
    ...forks.map(({ path, inputs, outputs }) => ({
      name: `${path}_keeps_its_packet`,
      about: `Fork ${path} has sent a copy ahead only of a packet that is still on offer.`,
      holds: implies(
        or(...outputs.map((channel) => sentAhead(typedDesign, channel))),
        netlist.channels[inputs[0]].irdy,
      ),
    })),
    ...invariants.map((invariant, k) => ({
      name: `invariant${k}`,
      about: `The invariant ${equationOf(typedDesign, classes, invariant).text}.`,
      holds: equationNet(typedDesign, classes, invariant),
    })),
  ];
}

function equationNet(design: TypedDesign, classes: Classes, { terms, total }: Invariant): Net {
  const side = (sign: bigint): Net =>
    terms
      .filter(({ coefficient }) => sign * coefficient > 0n)
      .reduce(
        (sum, term) => add(sum, arithmetic('*', constant(sign * term.coefficient), amount(design, classes, term))),
        constant(sign * total < 0n ? -sign * total : 0n),
      );
  return eq(side(1n), side(-1n));
}

function amount(design: TypedDesign, classes: Classes, term: Term): Net {
  const { network, netlist, inference } = design;
  const { channel } = term;
  const buffer = bufferOf(netlist.cells[writerOf(network, channel)]);
  if (isWhole(classes, term)) return buffer?.count ?? sentAhead(design, channel);
  const set = term.classes.reduce((all, k) => inference.space.bdd.or(all, classes.sets[channel][k]), NONE);
  if (!buffer) return and(sentAhead(design, channel), member(design, channel, set, netlist.channels[channel].data));
  return slotsOf(buffer).reduce(
    (sum, { used, word }) => add(sum, and(used, member(design, channel, set, word))),
    FALSE,
  );
}

function sentAhead({ network, netlist }: TypedDesign, channel: number): Net {
  const node = writerOf(network, channel);
  const { path, outputs } = network.nodes[node];
  const done = registersOf(network.nodes[node], netlist.cells[node], fork)?.done.at(outputs.indexOf(channel));
  if (!done) throw new Error(`Internal error: ${path} is not an eager fork.`);
  return done;
}

function member({ inference, layouts }: TypedDesign, channel: number, set: Bdd, word: Net): Net {
  return isMemberNet(inference.space, set, layouts[channel], word);
}

function slotsOf({ capacity, count, head, slots }: Buffer): { used: Net; word: Net }[] {
  if (!slots) throw new Error('Internal error: a buffer of tokens has no slots.');
  return Array.from({ length: capacity }, (_, k) => ({
    used: lt(head ? mux(le(head, k), sub(k, head), sub(k + capacity, head)) : FALSE, count),
    word: { op: 'read', ...wordType(slots.width), memory: slots, args: [constant(k)] },
  }));
}

/** An induction could otherwise start from a packet that no source sends, and take a way that none takes. */
function typeAssertions(design: TypedDesign): RtlAssertion[] {
  const { network, netlist, inference } = design;
  return network.nodes.flatMap(({ path, place, primitive, outputs: [channel] }, node): RtlAssertion[] => {
    const cell = netlist.cells[node];
    const typed = (word: Net): Net => member(design, channel, inference.sets[channel], word);
    let holds: Net;
    const buffer = bufferOf(cell);
    if (buffer?.slots) holds = and(...slotsOf(buffer).map(({ used, word }) => implies(used, typed(word))));
    else if (buffer) holds = inference.sets[channel] === NONE ? eq(buffer.count, 0) : TRUE;
    else if (isKind({ primitive }, source))
      holds = implies(netlist.channels[channel].irdy, typed(netlist.channels[channel].data));
    else return [];
    const about = `${primitive.title} ${path} has only packets of its inferred type.`;
    const assumed = !buffer && (place.instance === '' || isRandom(cell));
    return holds.op === 'constant' && holds.lo === 1n ? [] : [{ name: `${path}_is_typed`, about, holds, assumed }];
  });
}
