import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { LatencyMeter } from '../statistics/latency';
import { OccupancyMeter } from '../statistics/occupancy';
import { seeds } from '../../testing/dice';
import { designOf, loadModel } from '../../testing/models';
import { runnableNet } from '../../testing/randomNets';
import { sample } from '../../testing/suites';
import { ChannelMeter } from '../channelMeter';
import { hintsOf } from '../hints';
import { Runtime } from '../runtime';

/** Runs the netlists side by side in one runtime that skips and shares, and in one that does neither. */
function expectSameStates(designs, cycles, metered) {
  const netlists = designs.map(({ netlist }) => netlist);
  const metersOf = (design) => [ChannelMeter, OccupancyMeter, LatencyMeter].map((Meter) => new Meter(design).cell);
  const cells = designs.flatMap((design, k) =>
    [...design.netlist.cells, ...(metered ? metersOf(design) : [])].map((cell) => ({
      ...cell,
      path: `${k}.${cell.path}`,
    })),
  );
  const hints = hintsOf({
    netlist: { channels: netlists.flatMap(({ channels }) => channels) },
    types: designs.flatMap(({ types }) => types),
  });
  const machines = [new Runtime(cells, 7), new Runtime(cells, 7, hints)];
  // No scenario can force an open port.
  const oracles = designs.flatMap(({ network, netlist }) =>
    netlist.cells.flatMap(({ environment }, node) => (network.nodes[node].isTieOff ? [] : (environment?.oracle ?? []))),
  );
  for (let cycle = 0; cycle < cycles; cycle++) {
    const [plain, skipping] = machines.map((runtime) => {
      if (cycle % 9 === 8 && oracles.length > 0) runtime.force(oracles[cycle % oracles.length], cycle % 2 === 0);
      // The last run is long enough for small sums to overflow.
      runtime.run(cycle === cycles - 1 ? 600 : 1);
      return runtime.save();
    });
    expect(
      plain.findIndex((word, k) => word !== skipping[k]),
      `the first word that differs after cycle ${cycle}`,
    ).toBe(-1);
  }
}

test.each(sample(seeds(12), 2))('skipping and sharing change no bit of the state of random nets, batch %i', (batch) => {
  const nets = [0, 1, 2, 3, 4, 0, 1, 0].map((k) => runnableNet(5 * batch + k, { random: true }).design);
  expectSameStates(nets, 100, false);
  expectSameStates(nets, 10, true);
});

const examples = new URL('../../../examples/', import.meta.url);
const files = readdirSync(examples).filter((name) => name.endsWith('.xmas.json'));

const runnable = [...files, '../bench/baseline/mesh8.xmas.json'].filter(
  (file) => !loadModel(new URL(file, examples)).faulty,
);

test.each(sample(runnable, (_, index) => index % 5 === 0))('nor of %s', (file) => {
  const design = designOf(loadModel(new URL(file, examples)));
  expectSameStates([design], 200, false);
  expectSameStates([design], 10, true);
});
