// The visible parts of a curve in a chart.

export type Vertex = readonly [x: number, y: number];

/** Where the straight line from one vertex to another is at the height `y`. */
function crossing([x0, y0]: Vertex, [x1, y1]: Vertex, y: number): Vertex {
  return [x0 + ((x1 - x0) * (y - y0)) / (y1 - y0), y];
}

/** A curve breaks off at a point without a value. Where it rises above `ceiling` it is cut off, and keeps its slope. */
export function visibleLines(curve: readonly (Vertex | undefined)[], ceiling: number): Vertex[][] {
  const lines: Vertex[][] = [];
  let line: Vertex[] = [];
  const breakOff = (): void => {
    if (line.length > 1) lines.push(line);
    line = [];
  };
  let previous: Vertex | undefined;
  for (const vertex of curve) {
    const isInside = vertex !== undefined && vertex[1] <= ceiling;
    if (vertex && previous && isInside !== previous[1] <= ceiling) line.push(crossing(previous, vertex, ceiling));
    if (isInside) line.push(vertex);
    else breakOff();
    previous = vertex;
  }
  breakOff();
  return lines;
}
