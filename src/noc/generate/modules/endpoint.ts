// The endpoint of open-loop traffic: a source whose packets are cut into flits, and a sink that checks their address.
import type { Module, Point } from '../../../model/model';
import type { Sender } from '../senders/sender';
import type { Topology } from '../topology';
import { addFlits } from './framing';
import { FLIT, type Plan } from './plan';
import { Row, SINGLE, Sketch } from './sketch';

/** The ports by which any endpoint sends flits and takes them. */
export const SEND = 'tx';
export const RECEIVE = 'rx';

/** The parameters that tell an endpoint where it is. */
export function addressArgs({ grid }: Topology, terminal: number): Record<string, number> {
  return grid ? { X: terminal % grid[0], Y: Math.floor(terminal / grid[0]) } : { n: terminal };
}

/** Those that tell it how large the network is. */
export function sizeParams({ grid, terminals }: Topology): Record<string, number> {
  return grid ? { W: grid[0], H: grid[1] } : { N: terminals.length };
}

export function endpointParams(topology: Topology): Record<string, number> {
  return { ...addressArgs(topology, 0), ...sizeParams(topology) };
}

/** The condition that a flit is for this endpoint. */
export function isHere({ grid }: Topology): string {
  return grid ? 'x == X && y == Y' : 'dst == n';
}

/** Begins a row with the source `src`. */
export function addSource(sketch: Sketch, { source, aim }: Sender, at: Point): Row {
  sketch.add('src', 'source', at, source);
  const row = new Row(sketch, SINGLE, at, 'src.o', 'created');
  if (aim) row.add('aim', 'function', 'aimed', { apply: aim });
  return row;
}

export function endpointModule({ topology, options, follow }: Plan, sender: Sender, name: string): Module {
  const sketch = new Sketch();
  const row = addSource(sketch, sender, [0, 0]);
  addFlits(row, options.flits, ['cut', 'flit', 'flits', 'sent']);
  row.place(SEND, 'output', { type: FLIT, side: 'bottom' });
  row.endAt(`${SEND}.i`);

  sketch.add(RECEIVE, 'input', [row.at[0], 120], { type: FLIT, side: 'bottom', flip: true });
  sketch.add('snk', 'sink', [0, 120], { exposed: true, flip: true });
  const carries = follow ? `${follow} || ${isHere(topology)}` : isHere(topology);
  sketch.connect('eject', `${RECEIVE}.o`, 'snk.i', { assert: [{ carries }] });
  const description = 'Creates traffic, and checks that each packet that arrives is for this address.';
  return sketch.module(name, description, endpointParams(topology));
}
