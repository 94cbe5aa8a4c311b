// Where to break the cycles of a graph, so that it can be drawn from left to right.
import { mustGet } from '../../model/maps';
import type { Edge, Vertex } from './graph';

/** The edges to draw backwards so that all others can run forwards. Each one closes a ring. */
export function feedbackEdges(vertices: readonly Vertex[]): Set<Edge> {
  const rank = new Map(flowOrder(vertices).map((vertex, i) => [vertex, i]));
  const edges = vertices.flatMap((vertex) => vertex.outgoing);
  const feedback = new Set(edges.filter((edge) => mustGet(rank, edge.source) > mustGet(rank, edge.target)));
  for (const edge of feedback) if (!closesRing(edge, feedback)) feedback.delete(edge);
  return feedback;
}

function closesRing({ source, target }: Edge, ignored: ReadonlySet<Edge>): boolean {
  const reached = new Set([target]);
  for (const vertex of reached) for (const edge of vertex.outgoing) if (!ignored.has(edge)) reached.add(edge.target);
  return reached.has(source);
}

/**
 * Orders the vertices so that links run forwards, except for some that close a ring. It breaks a ring where the
 * flow enters it, or else after a queue. It follows one path as far as it goes before the next, so neighbours stay close.
 */
export function flowOrder(vertices: readonly Vertex[]): Vertex[] {
  const waiting = new Map(vertices.map((vertex) => [vertex, vertex.incoming.length]));
  const unbuffered = new Map(vertices.map((v) => [v, v.incoming.filter((edge) => !edge.link.buffered).length]));
  const order = new Set<Vertex>();
  const ready = vertices.filter((vertex) => vertex.incoming.length === 0).reverse();
  // Where to break in when nothing is ready, from best to worst.
  const reachedBehindQueues: Vertex[] = [];
  const behindQueues = vertices.filter((vertex) => unbuffered.get(vertex) === 0).reverse();
  const reached: Vertex[] = [];
  const choices = [ready, reachedBehindQueues, reached, behindQueues, vertices.toReversed()];

  const takeNext = (): Vertex | undefined => choices.find((choice) => choice.length > 0)?.pop();

  for (let vertex = takeNext(); vertex; vertex = takeNext()) {
    if (order.has(vertex)) continue;
    order.add(vertex);
    for (const { target, link } of vertex.outgoing.toReversed()) {
      waiting.set(target, mustGet(waiting, target) - 1);
      if (!link.buffered) unbuffered.set(target, mustGet(unbuffered, target) - 1);
      if (waiting.get(target) === 0) ready.push(target);
      else if (unbuffered.get(target) === 0) reachedBehindQueues.push(target);
      else reached.push(target);
    }
  }
  return [...order];
}
