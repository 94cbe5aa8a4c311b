// Modules for the MaDL primitives that are several of ours.
import type { Channel, ModelNode, Module } from '../../model/model';

export type Body = Omit<Module, 'name'>;

function body(description: string, nodes: ModelNode[], links: string[][], params?: Module['params']): Body {
  const channels = links.map(([from, to], k): Channel => ({ name: `c${k}`, from, to }));
  return { description, ...(params && { params }), nodes, channels };
}

const OUT = { name: 'out', kind: 'output' };

export const GUARD_QUEUE = body(
  'Queues the packets of "queued", and lets those of "guarded" through only while the queue is empty.',
  [
    { name: 'queued', kind: 'input' },
    { name: 'guarded', kind: 'input' },
    OUT,
    { name: 'store', kind: 'queue', size: 'slots' },
    { name: 'guard', kind: 'merge', policy: 'priority' },
  ],
  [
    ['queued.o', 'store.i'],
    ['store.o', 'guard.i0'],
    ['guarded.o', 'guard.i1'],
    ['guard.o', 'out.i'],
  ],
  { slots: 1 },
);

/** A dead source alone would count as sending tokens when types are inferred. */
export const NO_PACKETS = body(
  'Sends nothing, and has no type.',
  [
    OUT,
    { name: 'idle', kind: 'source', mode: 'dead', patient: true },
    { name: 'all', kind: 'switch', when: ['true'] },
    { name: 'end', kind: 'sink' },
  ],
  [
    ['idle.o', 'all.i'],
    ['all.o0', 'end.i'],
    ['all.o1', 'out.i'],
  ],
);

export function buffer(size: number, policy: 'restless' | 'round-robin'): Body {
  const slots = Array.from({ length: size }, (_, k) => `slot${k}`);
  return body(
    'Stores packets, which need not leave in the order in which they came.',
    [
      { name: 'in', kind: 'input' },
      OUT,
      { name: 'free', kind: 'balancer', outputs: size },
      ...slots.map((name) => ({ name, kind: 'queue', size: 1 })),
      { name: 'next', kind: 'merge', inputs: size, policy },
    ],
    [
      ['in.o', 'free.i'],
      ...slots.flatMap((slot, k) => [
        [`free.o${k}`, `${slot}.i`],
        [`${slot}.o`, `next.i${k}`],
      ]),
      ['next.o', 'out.i'],
    ],
  );
}
