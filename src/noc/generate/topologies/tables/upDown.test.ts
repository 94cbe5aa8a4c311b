import { expect, test } from 'vitest';
import { dice, seeds } from '../../../../testing/dice';
import { randomGraph } from '../../../../testing/randomGraphs';
import { fastestPaths } from './paths';
import { upDown } from './upDown';

/** The cycles of the fastest legal path to each router, by trying every path without a loop. */
function search(arcs, slopes, source) {
  const best = new Map();
  const visit = (passed, cycles, wentDown) => {
    const at = passed.at(-1);
    best.set(at, Math.min(best.get(at) ?? Infinity, cycles));
    arcs.forEach((arc, k) => {
      if (arc.from !== at || passed.includes(arc.to) || !slopes[k] || (wentDown && slopes[k] === 'up')) return;
      visit([...passed, arc.to], cycles + arc.cycles, slopes[k] === 'down');
    });
  };
  visit([source], 0, false);
  return best;
}

function follow({ free, down }, source, target) {
  let cycles = 0;
  for (let at = source, table = free; at !== target;) {
    const trunk = table[at];
    cycles += trunk.cycles;
    at = trunk.to;
    if (trunk.isDown) table = down;
  }
  return cycles;
}

test('each route is as fast as the fastest that the rule allows', () => {
  for (const seed of seeds(60)) {
    const d = dice(seed);
    const { arcs, counts } = randomGraph(d, d.int(3, 9), { oneWay: d.pick([0, 0.5]), long: d.pick([0, 0.4]) });
    const network = { arcs, weights: counts };
    const free = arcs.map(() => 'up');
    const hosts = [...counts.keys()].filter((router) => counts[router] > 0);
    for (const { slopes, paths } of [upDown(network), { slopes: free, paths: fastestPaths(network, free, 'first') }]) {
      for (const source of hosts) {
        const best = search(arcs, slopes, source);
        const taken = hosts.map((target) => follow(paths.ways.get(target), source, target));
        expect(taken, `seed ${seed}`).toEqual(hosts.map((target) => best.get(target)));
      }
    }
  }
});

test('the root is chosen so that the turn that is barred costs least', () => {
  // Round a ring of five, only the two neighbours of one router lose their short way. Here those can be empty.
  const arcs = [0, 1, 2, 3, 4].flatMap((k) => [
    { from: k, to: (k + 1) % 5, cycles: 1 },
    { from: (k + 1) % 5, to: k, cycles: 1 },
  ]);
  for (const empty of [0, 1, 2, 3, 4]) {
    const network = { arcs, weights: [0, 1, 2, 3, 4].map((k) => (k === empty ? 0 : 1)) };
    expect(upDown(network).paths.cycles).toBe(18);
  }
});
