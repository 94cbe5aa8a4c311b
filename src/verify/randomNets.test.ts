// The analyses against each other and against the simulator. SEEDS=10 in the environment gives 600 nets.
import { describe, expect, test } from 'vitest';
import { bufferOf } from '../netlist/cell';
import { findHolder } from '../packets/sets/members';
import { STALL } from '../sim/channelState';
import { Simulation } from '../sim/simulation';
import { seeds } from '../testing/dice';
import { runnableNet } from '../testing/randomNets';
import { smallNets } from '../testing/smallNets';
import { inSlowSuite, sample } from '../testing/suites';
import { classesOf, coarseClasses } from './classes/classes';
import { DeadlockEquations } from './deadlock/equations';
import { verify } from './deadlock/verify';
import { Budget } from '../analysis/budget';
import { startExploring } from './exploration/runs';
import { findDeadLoop, waitsOn } from './exploration/searches';
import { invariantsOf } from './invariants/invariants';
import { partsOf, untimedPartsOf } from '../analysis/kinds';
import { waitBounds } from './latency/rules';
import { loadSolver } from './solver/formula';
import { compileTyped, typedDesignOf } from '../analysis/typedDesign';
import { boxesOf, setOfBoxes } from './types/boxes';

const solver = await loadSolver();

function explored(design, classes, steps) {
  const graph = startExploring(design, classes);
  graph.grow(steps, new Budget());
  return graph.complete ? graph : undefined;
}

/** The first net of a seed whose states can all be visited. */
function explorableNet(seed) {
  for (const { compilation } of smallNets(seed)) {
    const design = typedDesignOf(compilation);
    const classes = classesOf(design);
    const graph = explored(design, classes, 50_000);
    if (graph) return { design, classes, graph };
  }
}

/** Checks types and invariants in each cycle of a run, and gives each channel's longest wait. */
function checkRun(design, classes, invariants, seed) {
  const { network, netlist, inference } = design;
  const simulation = new Simulation(design, { seed });
  const known = new Map();
  const classOf = (channel, packet) => {
    const key = `${channel} ${JSON.stringify(packet)}`;
    if (!known.has(key)) known.set(key, findHolder(inference.space, classes.sets[channel], packet));
    if (known.get(key) < 0) expect.fail(`${key} is outside its type`);
    return known.get(key);
  };
  // By channel: the last packet sent, which is the one that an eager fork's flag stands for.
  const sent = new Map();
  const stock = (channel) => {
    const node = network.channels[channel].from;
    if (bufferOf(netlist.cells[node])) return simulation.contents(node);
    const done = netlist.cells[node].registers[network.nodes[node].outputs.indexOf(channel)];
    return simulation.numberOf(done) === 1 ? [sent.get(channel)] : [];
  };
  const waits = network.channels.map(() => ({ now: 0, longest: 0 }));
  for (; simulation.cycle < 100; simulation.run(1)) {
    for (const { terms, total } of invariants) {
      const amounts = terms.map(
        ({ coefficient, channel, classes }) =>
          coefficient * BigInt(stock(channel).filter((packet) => classes.includes(classOf(channel, packet))).length),
      );
      expect(amounts.reduce((a, b) => a + b)).toBe(total);
    }
    waits.forEach((wait, channel) => {
      const packet = simulation.packet(channel);
      if (packet) classOf(channel, sent.set(channel, packet).get(channel));
      wait.now = simulation.state(channel) === STALL ? wait.now + 1 : 0;
      wait.longest = Math.max(wait.longest, wait.now);
    });
  }
  return waits.map(({ longest }) => longest);
}

describe('small nets, against all their states', () => {
  const tally = {
    nets: 0,
    channels: 0,
    alive: 0,
    proved: 0,
    finite: 0,
    bounded: 0,
    invariants: 0,
    free: 0,
    compared: 0,
  };

  // The shares below are of all the nets, so the slow suite repeats those of the quick one.
  test.each(seeds(inSlowSuite ? 60 : 10))('net %i', (seed) => {
    const { design, classes, graph } = explorableNet(seed);
    const { parts } = partsOf(design.network);
    const channels = [...design.network.channels.keys()];
    const invariants = invariantsOf(design, classes);
    const dies = channels.map((channel) => findDeadLoop(graph, channel) !== undefined);
    const exact = channels.map((channel) => waitsOn(graph, channel).longest);
    const observed = checkRun(design, classes, invariants, seed);

    const coarse = coarseClasses(design);
    for (const [own, relations] of [
      [classes, invariants],
      [coarse, invariantsOf(design, coarse)],
    ]) {
      const equations = new DeadlockEquations(solver(), design, untimedPartsOf(design.network), own, relations);
      const proved = channels.filter((channel) => !equations.solve([equations.variables[channel].dead]));
      expect(proved.filter((channel) => dies[channel])).toEqual([]);
      const boundOf = waitBounds(design, parts, own, relations, solver);
      expect(channels.filter((channel) => boundOf(channel).cycles < exact[channel])).toEqual([]);
      if (own !== classes) continue;
      tally.proved += proved.length;
      tally.bounded += channels.filter((channel) => boundOf(channel).cycles < Infinity).length;
    }
    expect(channels.filter((channel) => observed[channel] > exact[channel])).toEqual([]);

    // Telling every packet apart must give the same answers as one packet for each class.
    const concrete = explored(design, coarse, 50_000);
    if (concrete) {
      expect(channels.map((channel) => findDeadLoop(concrete, channel) !== undefined)).toEqual(dies);
      expect(channels.map((channel) => waitsOn(concrete, channel).longest)).toEqual(exact);
      tally.compared++;
    }

    const { deadlock, watched } = verify(design, solver, new Budget());
    const isDeadly = watched.channels.some((path) => dies[design.network.channelsByPath.get(path)]);
    expect(deadlock).toBe(isDeadly ? 'found' : 'free');

    tally.nets++;
    tally.channels += channels.length;
    tally.alive += dies.filter((dead) => !dead).length;
    tally.finite += exact.filter((wait) => wait < Infinity).length;
    tally.invariants += invariants.length;
    tally.free += Number(!isDeadly);
  });

  if (!inSlowSuite) return;

  test('the nets are varied, and the solver and the rules settle most of what is true', async ({ annotate }) => {
    await annotate(JSON.stringify(tally));
    expect(tally.free / tally.nets).toBeGreaterThan(0.25);
    expect(tally.free / tally.nets).toBeLessThan(0.75);
    expect(tally.invariants / tally.nets).toBeGreaterThan(0.5);
    expect(tally.compared / tally.nets).toBeGreaterThan(0.5);
    expect(tally.proved / tally.alive).toBeGreaterThan(0.8);
    expect(tally.bounded / tally.finite).toBeGreaterThan(0.6);
  });
});

test.each(sample(seeds(8), 3))('net %i with wide fields keeps to its types, invariants and bounds', (seed) => {
  const design = compileTyped(runnableNet(seed, { random: true }).model);
  const classes = classesOf(design);
  const invariants = invariantsOf(design, classes);
  const boundOf = waitBounds(design, partsOf(design.network).parts, classes, invariants, solver);
  checkRun(design, classes, invariants, seed).forEach((wait, channel) =>
    expect(wait).toBeLessThanOrEqual(boundOf(channel).cycles),
  );
  const { space, sets } = design.inference;
  for (const set of new Set(sets)) {
    const { boxes, widened } = boxesOf(space, set);
    const covered = setOfBoxes(space, boxes);
    expect(widened ? space.bdd.and(covered, set) : covered).toBe(set);
  }
});
