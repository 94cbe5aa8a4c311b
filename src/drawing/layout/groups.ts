// Cuts a large graph into groups that are laid out one by one.
import { getOrCreate, mustGet } from '../../model/maps';
import type { Edge, Vertex } from './graph';

type Group = Vertex[];

export function connectedParts(vertices: readonly Vertex[]): Group[] {
  const seen = new Set<Vertex>();
  const parts: Group[] = [];
  for (const first of vertices) {
    if (seen.has(first)) continue;
    const part = new Set([first]);
    for (const vertex of part) {
      seen.add(vertex);
      for (const edge of vertex.outgoing) part.add(edge.target);
      for (const edge of vertex.incoming) part.add(edge.source);
    }
    parts.push([...part]);
  }
  return parts;
}

/**
 * Splits the vertices into tightly linked groups of at most `maxSize`. It cuts after queues where it can,
 * which tends to keep each router of a fabric in one piece. No edge may lead outside the vertices.
 */
export function tightGroups(vertices: readonly Vertex[], maxSize: number): Group[] {
  const groupOf = new Map(vertices.map((vertex) => [vertex, [vertex]]));
  const edges = vertices.flatMap((vertex) => vertex.outgoing);
  for (const binding of [edges.filter((edge) => !edge.link.buffered), edges]) {
    let merging = true;
    while (merging) merging = mergePairs(binding, groupOf, maxSize);
  }
  return [...new Set(groupOf.values())];
}

/** Merges each group with at most one other, the most densely linked first. False if none could be merged. */
function mergePairs(edges: readonly Edge[], groupOf: Map<Vertex, Group>, maxSize: number): boolean {
  const linkCounts = new Map<Group, Map<Group, number>>();
  for (const { source, target } of edges) {
    const ends = [mustGet(groupOf, source), mustGet(groupOf, target)];
    if (ends[0] === ends[1] || ends[0].length + ends[1].length > maxSize) continue;
    // Links in both directions count for one pair, in the order in which it was first seen.
    const [a, b] = linkCounts.get(ends[1])?.has(ends[0]) ? ends.reverse() : ends;
    const counts = getOrCreate(linkCounts, a, () => new Map<Group, number>());
    counts.set(b, (counts.get(b) ?? 0) + 1);
  }
  const pairs = [...linkCounts]
    .flatMap(([a, counts]) => [...counts].map(([b, count]) => ({ a, b, density: count / (a.length * b.length) })))
    .sort((p, q) => q.density - p.density);
  const merged = new Set<Group>();
  for (const { a, b } of pairs) {
    if (merged.has(a) || merged.has(b)) continue;
    merged.add(a).add(b);
    a.push(...b);
    for (const vertex of b) groupOf.set(vertex, a);
  }
  return pairs.length > 0;
}
