import { expect, test } from 'vitest';
import { seeds } from '../testing/dice';
import { ReferenceMachine } from '../testing/machineReference';
import { designOf, traceOf } from '../testing/models';
import { randomMachines } from '../testing/randomMachines';
import { sample } from '../testing/suites';

const CYCLES = 150;

/** Checks each machine in each cycle, given what its neighbours offer and accept. */
function replay(seed) {
  const { model, machines } = randomMachines(seed);
  const trace = traceOf(designOf(model), CYCLES, seed);
  return [...machines].map(([path, machine]) => {
    const { inputs, outputs, channelAt } = machine;
    const reference = new ReferenceMachine(machine);
    for (const { cycle, channels, queues, machines: states } of trace) {
      const at = (port) => channels[channelAt(port)];
      const offerAt = (port) => (at(port).irdy ? at(port).data : undefined);
      const held = outputs.map((output) => reference.queues[output]);
      const before = { own: reference.own, offers: held.map(([head]) => head), counts: held.map((all) => all.length) };
      const taken = reference.step(
        Object.fromEntries(inputs.map((input) => [input, offerAt(input)])),
        outputs.filter((output) => at(output).trdy),
      );
      expect(
        {
          own: states[path],
          offers: outputs.map(offerAt),
          counts: outputs.map((output) => queues[`${path}.${output}`]),
          taken: inputs.filter((input) => at(input).trdy),
        },
        `${path} in cycle ${cycle}`,
      ).toEqual({ ...before, taken: taken.toSorted() });
    }
    return reference;
  });
}

test.each(sample(seeds(300), 24))('the machines of random net %i follow their rules', (seed) => {
  replay(seed);
});

test('the random nets keep moving, with contests and with every form of rule', () => {
  const references = seeds(24).flatMap(replay);
  const busy = references.flatMap(({ firings }) => [...firings].filter(([, count]) => count > 5).map(([rule]) => rule));
  for (const policy of ['fair', 'priority'])
    expect(references.some(({ machine, contests }) => machine.policy === policy && contests > 20)).toBe(true);
  const forms = {
    peek: ({ peek }) => peek.length > 0,
    twoTakes: ({ take }) => take.length > 1,
    noInput: ({ take, peek }) => take.length + peek.length === 0,
    twoSends: ({ send }) => Object.keys(send).length > 1,
    has: ({ when }) => when?.text.includes('has('),
    label: ({ set }) => set.tint,
    wide: ({ set }) => set.big?.text.endsWith('w'),
  };
  expect(Object.keys(forms).filter((form) => !busy.some(forms[form]))).toEqual([]);
});
