import { drawnMachine, hasOutputQueues, ONE_STATE } from '../../model/machine';
import type { ModelNode } from '../../model/model';
import { definePrimitive, type Ports, type Primitive } from '../definition';
import { choice, count } from '../properties';
import type { MachineConfig } from './config';
import { portNames, stateNames, variables } from './declarations';
import { machineEquations, type MachineNets } from './equations';
import { rules } from './rules';

const MAX_SLOTS = 2 ** 20;

export const machine: Primitive<MachineConfig, MachineNets, 'machine'> = definePrimitive({
  kind: 'machine',
  title: 'Machine',
  help: 'A controller: states, variables, and rules of which at most one fires in a cycle.',
  since: 2,
  properties: {
    inputs: portNames({ label: 'Inputs', help: 'The names of its input ports.' }),
    outputs: portNames({ label: 'Outputs', help: 'The names of its output ports.' }),
    states: stateNames({ label: 'States', help: 'It starts in the first.', fallback: ONE_STATE }),
    vars: variables({ label: 'Variables', help: 'Each has max, bits or labels, and may have init.' }),
    sending: choice(['queued', 'ready', 'steady', 'restless'], {
      label: 'Sending',
      help: 'Each output has a queue, or none has. Then a rule waits until its outputs are ready (ready), offers until they take its packets (steady), or offers for one cycle and gives way (restless).',
    }),
    slots: count(1, MAX_SLOTS, {
      label: 'Slots',
      help: 'The size of the queue behind each output.',
      fallback: 2,
      applies: hasOutputQueues,
    }),
    policy: choice(['fair', 'priority'], {
      label: 'Policy',
      help: 'Of the enabled rules, the one that has not fired for longest fires (fair), or the first in the list.',
      applies: ({ sending }) => sending !== 'restless',
    }),
    rules: rules({ label: 'Rules', help: 'When it takes and sends packets, and how its state changes.' }),
  },
  traits: {
    stores: ({ sending }) => sending === 'queued',
    chooses: true,
    crossesClocks: false,
    keepsOffers: ({ sending }) => sending !== 'restless',
  },
  ports: portsOfMachine,
  caption: ({ policy }) => (policy === 'priority' ? policy : ''),
  // Inference reads the rules themselves.
  flows: () => [],
  equations: machineEquations,
});

/** A name that is listed twice is one port, so that the node can still be drawn. */
function portsOfMachine(node: ModelNode): Ports {
  const { inputs, outputs } = drawnMachine(node);
  return { inputs: [...new Set(inputs)], outputs: [...new Set(outputs)].filter((name) => !inputs.includes(name)) };
}
