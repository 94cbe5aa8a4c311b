// The bounds on waits as assertions that one step of induction can prove.
import { partsOf } from '../../analysis/kinds';
import { channelPath } from '../../analysis/typedDesign';
import type { Design } from '../../compile/compile';
import { isBoundary } from '../../export/signals/boundaryNodes';
import { bitLength } from '../../expr/integers';
import { InputError } from '../../model/errors';
import { appendTo } from '../../model/maps';
import { plural } from '../../model/names';
import { CellBuilder } from '../../netlist/builder';
import { add, and, FALSE, le, mux, not } from '../../netlist/logic';
import type { Register } from '../../netlist/netlist';
import { readerOf } from '../../compile/channelEnds';
import type { Monitors } from '../../sim/monitors';
import { Ranks } from '../../verify/latency/ranks';
import { nonPersistentChannels } from './nonPersistent';
import { implies, type RtlAssertion } from './standard';

/** `forced` are the nodes that the testbench's scenario steers, and that so need not keep to their mode. */
export function rankingAssertions(design: Design, monitors: Monitors, forced: ReadonlySet<number>): RtlAssertion[] {
  const { network, netlist } = design;
  const known = partsOf(network);
  if (!known.parts) throw new InputError(`There are no ranking functions, because ${known.foreign}.`);
  const parts = known.parts.map((part, node) =>
    forced.has(node) && (part.kind === 'source' || part.kind === 'sink') ? { ...part, mode: 'unfair' as const } : part,
  );
  const ranks = new Ranks(design, parts, nonPersistentChannels(design));
  const drawn = new Map<number, Register[]>();
  for (const [{ channel }, counter] of monitors.waits) appendTo(drawn, channel, counter);
  const relied = new Set<number>();
  const claims = netlist.channels.flatMap(({ irdy, trdy }, channel): RtlAssertion[] => {
    const rank = ranks.ofWait(channel);
    if (!rank) return [];
    for (const node of rank.relies) relied.add(node);
    const builder = new CellBuilder('');
    // An induction may start it at any value of its bits, so the sums must have room for them all.
    const waited = builder.counter('waited', 2 ** bitLength(BigInt(rank.most + 1)) - 1);
    builder.update(waited, mux(and(irdy, not(trdy)), add(waited, le(waited, rank.most)), FALSE));
    const inTime = le(add(waited, rank.left), rank.most);
    const path = channelPath(network, channel);
    return [
      {
        name: `${path}_ranking`,
        about: `Channel ${path} waits at most ${plural(rank.most, 'cycle')}, counting those past and those still to go.`,
        holds: parts[readerOf(network, channel)].kind === 'queue' ? inTime : implies(irdy, inTime),
      },
      ...(drawn.get(channel) ?? []).map((own) => ({
        name: `${path}_counts_agree`,
        about: `The assertion drawn on ${path} counts no more stalls than its ranking function does.`,
        holds: le(own, waited),
      })),
    ];
  });
  if (claims.length === 0) throw new InputError('No channel of this model has a ranking function.');
  const assumptions = [...relied].map((node): RtlAssertion => {
    const { path, inputs, outputs } = network.nodes[node];
    const holds = outputs.length > 0 ? netlist.channels[outputs[0]].irdy : netlist.channels[inputs[0]].trdy;
    return {
      name: `${path}_is_eager`,
      about: `${path} is eager, as in the model.`,
      holds,
      assumed: isBoundary(design, node, forced),
    };
  });
  return [...assumptions, ...claims];
}
