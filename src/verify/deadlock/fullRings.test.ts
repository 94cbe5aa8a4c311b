// What is said of rings must hold in every cycle, and not only at the end. SEEDS=40 gives 1,600 nets.
import { expect, test } from 'vitest';
import { bufferOf } from '../../netlist/cell';
import { findHolder } from '../../packets/sets/members';
import { Simulation } from '../../sim/simulation';
import { solver } from '../../testing/analyses';
import { dice, seeds } from '../../testing/dice';
import { smallNets } from '../../testing/smallNets';
import { classesOf } from '../classes/classes';
import { invariantsOf } from '../invariants/invariants';
import { Snapshot } from '../invariants/snapshot';
import { untimedPartsOf } from '../../analysis/kinds';
import { typedDesignOf } from '../../analysis/typedDesign';
import { freshVariables } from './idleBlock';
import { FullRings } from './fullRings';

function coveredNet(family, seed) {
  for (const { compilation } of smallNets(seed, family)) {
    const design = typedDesignOf(compilation);
    const { parts } = untimedPartsOf(design.network);
    if (parts) return { design, parts };
  }
}

const NETS = Object.entries({ agents: 30, wider: 10 }).flatMap(([family, count]) =>
  seeds(count).map((seed) => [family, seed]),
);
let netsWithRings = 0;

test.each(NETS)('no run of %s net %i fills a ring that is said to have room', (family, seed) => {
  const { design, parts } = coveredNet(family, seed);
  const { network, netlist, inference } = design;
  const [formula, classes, d] = [solver(), classesOf(design), dice(seed)];
  const snapshot = new Snapshot(formula, design, classes, invariantsOf(design, classes));
  const variables = classes.sets.map(({ length }) => freshVariables(formula, length, false));
  const rings = new FullRings(formula, network, parts, classes, snapshot, variables);
  const stores = [...network.nodes.keys()].filter((node) => bufferOf(netlist.cells[node]));
  const levels = stores.map((node) => snapshot.at(network.nodes[node].outputs[0]));

  // Made-up solutions draw out what it has to say: most queues are full, and hold any class.
  const guesses = d.list(12, 12, () => {
    const truths = new Set(levels.flatMap(({ full, holds }) => [...holds, ...(d.chance(0.85) ? [full] : [])]));
    return (literal) => truths.has(literal);
  });
  if (guesses.filter((guess) => rings.refute(guess)).length === 0) return;
  netsWithRings++;

  const [simulation, checked] = [new Simulation(design, { seed }), new Set<string>()];
  for (; simulation.cycle < 400; simulation.run(1)) {
    const facts = stores.flatMap((node, k) => {
      const [channel] = network.nodes[node].outputs;
      const held = simulation.contents(node).map((one) => findHolder(inference.space, classes.sets[channel], one));
      const { full, holds } = levels[k];
      return [
        held.length === bufferOf(netlist.cells[node]).capacity ? full : -full,
        ...holds.map((literal, y) => (held.includes(y) ? literal : -literal)),
        // A dead output is how the rule learns which packet is the oldest.
        ...(held.length > 0 ? [variables[channel].dead, variables[channel].offersClass[held[0]]] : []),
      ];
    });
    if (!checked.has(facts.join())) expect(formula.solve(facts), `cycle ${simulation.cycle}`).toBeDefined();
    checked.add(facts.join());
  }
});

test('many of the nets have such rings', async ({ annotate }) => {
  await annotate(`${netsWithRings} of ${NETS.length}`);
  expect(netsWithRings / NETS.length).toBeGreaterThan(0.25);
});
