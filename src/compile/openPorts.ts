// An optional port that is left open is tied off: by a source that never offers, or by a sink that is never ready.
import { mustGet } from '../model/maps';
import type { ConfigOf } from '../primitives/nodes';
import { PRIMITIVES } from '../primitives/registry';
import { sink } from '../primitives/sink';
import { source } from '../primitives/source';
import type { NetworkNode } from './network';

const DEAD = { mode: 'dead', rate: 0, pattern: '' } as const;
const NO_OFFERS: ConfigOf<typeof source> = {
  ...DEAD,
  type: '',
  emit: [],
  weight: 1,
  outOf: 1,
  once: false,
  burst: 1,
  backlog: false,
  patient: true,
};
const NEVER_READY: ConfigOf<typeof sink> = { ...DEAD, exposed: false };

/** It has the path and the place of the port node, and `channel` is the one inside the module. */
export function tieOff(
  side: 'inputs' | 'outputs',
  channel: number,
  port: Pick<NetworkNode, 'path' | 'place' | 'clock'>,
): NetworkNode {
  const isInput = side === 'inputs';
  const primitive = mustGet(PRIMITIVES, isInput ? source.kind : sink.kind);
  return {
    ...port,
    primitive,
    config: isInput ? NO_OFFERS : NEVER_READY,
    flows: [],
    ports: primitive.ports({ name: port.place.node, kind: primitive.kind }),
    inputs: isInput ? [] : [channel],
    outputs: isInput ? [channel] : [],
    isTieOff: true,
  };
}
