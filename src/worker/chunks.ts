// A large model goes between threads in chunks. In one message it would hold the page up while it is copied.
import type { Channel, Model, ModelNode } from '../model/model';

const ITEMS_PER_CHUNK = 2000;

export type Chunk = readonly (ModelNode | Channel)[];

/** What is left of a model once its chunks have gone. */
export interface Remainder {
  readonly model: Model;
  /** For each module, how many nodes and channels the chunks hold. A small model has kept its own. */
  readonly counts?: readonly (readonly [nodes: number, channels: number])[];
}

export function isLarge({ modules }: Model): boolean {
  return modules.reduce((sum, { nodes, channels }) => sum + nodes.length + channels.length, 0) > ITEMS_PER_CHUNK;
}

/** Waits for each chunk to arrive, so that both threads can do other things between them. */
export async function sendChunks(model: Model, send: (chunk: Chunk) => unknown): Promise<Remainder> {
  if (!isLarge(model)) return { model };
  const items = model.modules.flatMap(({ nodes, channels }) => [...nodes, ...channels]);
  for (let k = 0; k < items.length; k += ITEMS_PER_CHUNK) await send(items.slice(k, k + ITEMS_PER_CHUNK));
  return {
    model: { ...model, modules: model.modules.map((module) => ({ ...module, nodes: [], channels: [] })) },
    counts: model.modules.map(({ nodes, channels }) => [nodes.length, channels.length]),
  };
}

/** Empties `chunks`. */
export function assemble({ model, counts }: Remainder, chunks: Chunk[]): Model {
  const items = chunks.splice(0).flat();
  if (!counts) return model;
  let next = 0;
  const take = (count: number): Chunk => {
    const start = next;
    next += count;
    return items.slice(start, next);
  };
  const modules = model.modules.map((module, k) => ({
    ...module,
    nodes: take(counts[k][0]) as ModelNode[],
    channels: take(counts[k][1]) as Channel[],
  }));
  return { ...model, modules };
}
