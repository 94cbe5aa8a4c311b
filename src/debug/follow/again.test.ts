import { expect, test } from 'vitest';
import { chain } from '../../testing/models';
import { Engine } from '../../worker/engine';
import { Questions } from '../../worker/questions';
import { findAgain } from './again';

const emit = Array.from({ length: 20 }, (_, v) => ({ v }));
const model = chain([{ kind: 'source', emit }, { kind: 'queue', size: 4, init: [{ v: 19 }] }, { kind: 'sink' }]);
const waits = (node, ...cycles) => ({ forced: cycles.map((cycle) => ({ cycle, node, oracle: false })) });

function journeyOf(scenario, request) {
  const engine = new Engine(Questions);
  engine.load({ ...model, scenario });
  for (;;) {
    const reply = engine.follow(request);
    if (reply.complete) return reply.journey;
  }
}

/** The packet that is followed after the change, with the cycle in which it is delivered. */
function followedAfter(asked, scenario) {
  const request = findAgain(asked, journeyOf(undefined, asked), undefined, scenario);
  const last = request && journeyOf(scenario, request).legs.at(-1);
  return last && { ...last.packet, delivered: last.to };
}

// It is v=5, sent in cycle 5.
const asked = { cycle: 6, channel: 'c1' };

test('a packet is followed through forcings that come after it was sent', () => {
  expect(followedAfter(asked, undefined)).toEqual({ v: 5, delivered: 6 });
  expect(followedAfter(asked, waits('n2', 6))).toEqual({ v: 5, delivered: 7 });
  // Its old place holds v=4 in this run.
  expect(journeyOf(waits('n2', 5, 6), asked).legs[0].packet).toEqual({ v: 4 });
  expect(followedAfter(asked, waits('n2', 5, 6))).toEqual({ v: 5, delivered: 8 });
});

test('it is lost if the runs part before it was sent', () => {
  for (const scenario of [waits('n0', 5), waits('n0', 2), { seed: 2 }])
    expect(followedAfter(asked, scenario)).toBeUndefined();
});

test('a packet that a queue starts with is in every run', () => {
  const initial = { cycle: 0, channel: 'c1' };
  expect(followedAfter(initial, { seed: 2, ...waits('n2', 0, 1) })).toEqual({ v: 19, delivered: 2 });
});
