// The linear-programming bound on the rate of a marked graph with early joins, after Cortadella and Kishinevsky.
// Each event has a mean phase. An ordinary one follows all its causes; an early join follows the mean of those it needs.
import type { Budget } from '../analysis/budget';
import type { Design } from '../compile/compile';
import type { NetworkNode } from '../compile/network';
import { mustGet } from '../model/maps';
import { and, not } from '../netlist/logic';
import { PacketLogic } from '../packets/circuits';
import { mux } from '../primitives/mux';
import { isKind, configOf, type ConfigOf } from '../primitives/nodes';
import { isPlain, timedPartOf, type Events } from './markedGraph/rules';
import { timingOf } from './markedGraph/timing';
import { doubtAbout, Program, type Optimiser, type Term } from './optimisation/program';
import { countEvents, type RunOptions } from './running';
import { chosenChannel, islandAround } from './throughput';

export interface EarlyBound {
  /** Missing if it could not be worked out, and then the text says why. */
  readonly bound?: number;
  /** By early join: the share of its firings that need i1, i2 and so on. */
  readonly needs?: Readonly<Record<string, readonly number[]>>;
  readonly text: string;
}

function earlyJoinOf(node: NetworkNode): ConfigOf<typeof mux> {
  const config = configOf(node, mux);
  if (!config) throw new Error(`Internal error: ${node.path} is no early join.`);
  return config;
}

const isEarly = (node: NetworkNode): boolean => isKind(node, mux) && isPlain(node);

/** Undefined unless early joins are all that keeps the channel's part of the model from being a marked graph. */
export async function boundEarly(
  design: Design,
  load: () => Promise<Optimiser>,
  budget: Budget,
  options: RunOptions & { channel?: string } = {},
): Promise<EarlyBound | undefined> {
  const { network } = design;
  if (!network.nodes.some(isEarly)) return undefined;
  const island = islandAround(network, chosenChannel(network, options.channel));
  const early = island.filter((node) => !timedPartOf(network.nodes[node])).map((node) => network.nodes[node]);
  if (early.length === 0 || !early.every(isEarly)) return undefined;
  const needs = needsOf(design, early, budget, options);
  if (!needs) return noBound('Time ran out');

  const { vertices, arcs, events } = timingOf(network, island);
  const program = new Program();
  for (let vertex = 0; vertex < vertices; vertex++) program.real();
  const period = program.real(1);
  const wait = (from: number, to: number, delay = 0, tokens = 0): void =>
    program.require(
      [
        [1, to],
        [-1, from],
        [tokens, period],
      ],
      delay,
    );
  const together = (a: number, b: number): void => {
    wait(a, b);
    wait(b, a);
  };
  const eventsOf = (channel: number): Events => mustGet(events, channel);
  for (const { from, to, delay, tokens } of arcs) wait(from, to, delay, tokens);
  // An early join's readiness has no arcs, so what would follow from it is said of the transfers.
  for (const node of island.map((index) => network.nodes[index])) {
    const part = timedPartOf(node);
    if (!part || part.kind === 'queue' || (part.kind === 'link' && part.delay > 0)) continue;
    const tie = part.kind === 'fork' && part.mode === 'eager' ? wait : together;
    for (const input of node.inputs)
      for (const output of node.outputs) tie(eventsOf(output).transfer, eventsOf(input).transfer);
  }
  early.forEach((node, k) => {
    const { mode, lag } = earlyJoinOf(node);
    const out = eventsOf(node.outputs[0]);
    const [control, ...sides] = node.inputs.map(eventsOf);
    wait(control.offer, out.offer);
    together(control.transfer, out.transfer);
    const waits = sides.flatMap((side, j): Term[] => {
      const both = program.real();
      for (const cause of [control, side]) wait(cause.offer, both);
      wait(side.offer, out.offer, 0, lag);
      wait(mode === 'oracle' && lag > 0 ? control.offer : out.transfer, side.transfer);
      return [
        [-needs[k][j], both],
        [needs[k][j], control.offer],
      ];
    });
    program.require([[1, out.offer], [-1, control.offer], ...waits], 0);
  });

  const answer = (await load())(program, [[1, period]], budget);
  const { status, values } = answer;
  if (status === 'unfinished' || status === 'failed') return noBound(doubtAbout(answer));
  const bound = values ? 1 / values[period] : 0;
  return {
    bound,
    needs: Object.fromEntries(early.map(({ path }, k) => [path, needs[k]])),
    text: `If the early joins chose at random, as often as they did in a run, the rate would be at most ${bound.toFixed(4)}.`,
  };
}

function noBound(doubt: string): EarlyBound {
  return { text: `${doubt}, so there is no bound for the early joins.` };
}

/** Conditions read data, so how often each is the first true one is counted in a run. */
function needsOf(
  design: Design,
  early: readonly NetworkNode[],
  budget: Budget,
  options: RunOptions,
): number[][] | undefined {
  const events = early.map((node) => {
    const [control] = node.inputs;
    const { data, xfer } = design.netlist.channels[control];
    const logic = new PacketLogic([{ name: 'i0', data, type: design.types[control], layout: design.layouts[control] }]);
    const holds = earlyJoinOf(node).when.map(({ expr }) => logic.holds(expr));
    return [xfer, ...holds.map((own, j) => and(xfer, own, ...holds.slice(0, j).map(not)))];
  });
  budget.begin("Counting the early joins' choices");
  const counts = countEvents(design, events.flat(), budget, options);
  if (!counts) return undefined;
  return events.map(({ length }) => {
    const [firings, ...needed] = counts.splice(0, length);
    return needed.map((count) => count / Math.max(1, firings));
  });
}
