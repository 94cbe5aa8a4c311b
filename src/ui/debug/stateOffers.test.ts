import { expect, test } from 'vitest';
import { signalsOf } from '../../edit/signals';
import { machineCase } from '../../testing/machineNets';
import { stateOffers } from './stateOffers';

const model = machineCase('coherence');
const offers = (text) => stateOffers(model, signalsOf(model), text);

test('the last clause of a condition is completed with states, variables and counts', () => {
  expect(offers('home.')).toEqual([
    "home.state == 'free'",
    "home.state == 'owned'",
    'home.owner',
    'home.fwd.count',
    'home.data.count',
  ]);
  expect(offers("net.count > 0 && !(cache[1].state == 'M")).toEqual([
    "net.count > 0 && !(cache[1].state == 'M'",
    "net.count > 0 && !(cache[1].state == 'MI'",
  ]);
});
