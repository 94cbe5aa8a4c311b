/** A connected graph of routers r0, r1…, with parallel links, long ones, and routers with no terminal or several. */
export function randomGraph(d, size, { oneWay = 0, long = 0.3 } = {}) {
  const cycles = () => (d.chance(long) ? d.int(2, 4) : 1);
  const arcs = [];
  const lines = [];
  const join = (a, b, isOneWay) => {
    // From its other end, a line would name an earlier link again.
    const [from, to] = isOneWay || a < b ? [a, b] : [b, a];
    const [there, back] = [cycles(), cycles()];
    arcs.push({ from, to, cycles: there }, ...(isOneWay ? [] : [{ from: to, to: from, cycles: back }]));
    lines.push(isOneWay ? `r${from} -> r${to} ${there}` : `r${from} r${to} ${there} ${back}`);
  };
  for (let router = 1; router < size; router++) join(router, d.int(0, router - 1), false);
  for (let extra = d.int(1, size + 2); extra > 0; extra--) {
    const router = d.int(0, size - 1);
    join(router, (router + d.int(1, size - 1)) % size, d.chance(oneWay));
  }
  const counts = Array.from({ length: size }, (_, k) =>
    k === 0 || k === size - 1 ? d.int(1, 2) : d.pick([0, 1, 1, 2]),
  );
  return { arcs, counts, edges: [...counts.map((count, k) => `r${k} has ${count}`), ...lines].join('\n') };
}
