// The equations must allow whatever a fair run can do for ever. SEEDS=50 in the environment gives 2,000 nets.
import { expect, test } from 'vitest';
import { bufferOf } from '../../netlist/cell';
import { findHolder } from '../../packets/sets/members';
import { isOffered, isReady, STALL, TRANSFER } from '../../sim/channelState';
import { solver } from '../../testing/analyses';
import { dice, seeds } from '../../testing/dice';
import { smallNets } from '../../testing/smallNets';
import { classesOf, coarseClasses } from '../classes/classes';
import { Budget } from '../../analysis/budget';
import { Replayer, scenarioOfSteps, startExploring } from '../exploration/runs';
import { findDeadLoop } from '../exploration/searches';
import { invariantsOf } from '../invariants/invariants';
import { untimedPartsOf } from '../../analysis/kinds';
import { typedDesignOf } from '../../analysis/typedDesign';
import { DeadlockEquations } from './equations';

function explored(design, classes) {
  const graph = startExploring(design, classes);
  graph.grow(20_000, new Budget());
  return graph.complete ? graph : undefined;
}

/** The first net of a seed that the rules cover, and whose states can all be visited. */
function coveredNet(family, seed) {
  for (const { compilation } of smallNets(seed, family)) {
    const design = typedDesignOf(compilation);
    const known = untimedPartsOf(design.network);
    if (!known.parts) continue;
    const classes = classesOf(design);
    const graph = explored(design, classes);
    if (graph) return { design, known, classes, graph };
  }
}

/** Walks at random until it meets a state again, after a start that does not count. */
function randomLasso({ firstStep, targets }, d) {
  const [steps, met, start] = [[], new Map(), d.int(0, 30)];
  for (let state = 0; ; state = targets.items[steps.at(-1)]) {
    if (met.has(state)) return { stem: steps.slice(0, met.get(state)), loop: steps.slice(met.get(state)) };
    if (steps.length >= start) met.set(state, steps.length);
    steps.push(d.int(firstStep.items[state], firstStep.items[state + 1] - 1));
  }
}

/** What the simulator shows on each channel during the loop, and in each queue at its start. Undefined if unfair. */
function watch(replayer, graph, { stem, loop }) {
  const simulation = replayer.at(scenarioOfSteps(graph, [...stem, ...loop]), stem.length);
  const contents = new Map(simulation.queues.map((node) => [node, simulation.contents(node)]));
  const seen = graph.stepper.design.network.channels.map(() => ({ states: [], packets: new Map() }));
  for (let k = 0; k < loop.length; k++, simulation.run(1)) {
    seen.forEach(({ states, packets }, channel) => {
      states.push(simulation.state(channel));
      const packet = isOffered(states[k]) && simulation.packet(channel);
      if (packet) packets.set(JSON.stringify(packet), packet);
    });
  }
  const isFair = graph.stepper.choosers.every(
    ({ fair, side, channel }) => !fair || seen[channel].states.some(side === 'source' ? isOffered : isReady),
  );
  return isFair ? { seen, contents } : undefined;
}

function literalsOf({ network, netlist, inference }, { variables, snapshot, classes }, { seen, contents }) {
  const signed = (literal, truth) => (truth ? literal : -literal);
  const just = (literals, channel, packets) => {
    const present = packets.map((packet) => findHolder(inference.space, classes.sets[channel], packet));
    return literals.map((literal, k) => signed(literal, present.includes(k)));
  };
  return [
    ...seen.flatMap(({ states, packets }, channel) => [
      signed(variables[channel].dead, states.includes(STALL) && !states.includes(TRANSFER)),
      ...just(variables[channel].offersClass, channel, [...packets.values()]),
    ]),
    ...[...contents].flatMap(([node, packets]) => {
      const [channel] = network.nodes[node].outputs;
      const { full, holds } = snapshot.at(channel);
      return [
        signed(full, packets.length === bufferOf(netlist.cells[node]).capacity),
        ...just(holds, channel, packets),
      ];
    }),
  ];
}

const tally = { nets: 0, loops: 0, alive: 0, proved: 0, byRings: 0, nonPersistent: 0, balancer: 0, link: 0 };

const NETS = Object.entries({ wider: 20, restless: 10, agents: 10 }).flatMap(([family, count]) =>
  seeds(count).map((seed) => [family, seed]),
);

test.each(NETS)('every fair loop of %s net %i solves the equations', (family, seed) => {
  const { design, known, classes, graph } = coveredNet(family, seed);
  const channels = [...design.network.channels.keys()];
  const deadLoops = channels.map((channel) => findDeadLoop(graph, channel));
  const [d, replayer] = [dice(seed), new Replayer(design)];
  const lassos = [...deadLoops.filter(Boolean), ...d.list(12, 12, () => randomLasso(graph, d))];
  const distinct = new Map(lassos.map((lasso) => [lasso.loop.toSorted().join(), lasso]));
  const loops = [...distinct.values()].map((lasso) => watch(replayer, graph, lasso)).filter(Boolean);

  const coarse = coarseClasses(design);
  for (const own of [classes, coarse]) {
    const equations = new DeadlockEquations(solver(), design, known, own, invariantsOf(design, own));
    const { formula, variables } = equations;
    const plainly = channels.filter((channel) => !formula.solve([variables[channel].dead]));
    const proved = channels.filter((channel) => !equations.solve([variables[channel].dead]));
    expect(proved.filter((channel) => deadLoops[channel])).toEqual([]);
    for (const loop of loops) expect(equations.solve(literalsOf(design, equations, loop))).toBeDefined();
    if (own !== classes) continue;
    tally.proved += proved.length;
    tally.byRings += proved.length - plainly.length;
  }

  // Telling every packet apart must give the same answers as one packet for each class.
  const concrete = explored(design, coarse);
  if (concrete)
    expect(channels.map((channel) => Boolean(findDeadLoop(concrete, channel)))).toEqual(deadLoops.map(Boolean));

  tally.nets++;
  tally.loops += loops.length;
  tally.alive += deadLoops.filter((deadLoop) => !deadLoop).length;
  tally.nonPersistent += Number(known.nonPersistent.size > 0);
  for (const kind of ['balancer', 'link'])
    tally[kind] += Number(design.network.nodes.some(({ primitive }) => primitive.kind === kind));
});

test('the nets are varied, and the equations prove most of what is true', async ({ annotate }) => {
  await annotate(JSON.stringify(tally));
  for (const count of [tally.nonPersistent, tally.balancer, tally.link])
    expect(count / tally.nets).toBeGreaterThan(0.1);
  expect(tally.byRings).toBeGreaterThan(0);
  expect(tally.loops / tally.nets).toBeGreaterThan(2);
  expect(tally.proved / tally.alive).toBeGreaterThan(0.7);
});
