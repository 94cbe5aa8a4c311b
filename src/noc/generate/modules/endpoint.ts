// The endpoint of open-loop traffic: a source whose packets are cut into flits, and a sink that checks their address.
import type { Module } from '../../../model/model';
import { range, type Topology } from '../topology';
import type { Sender } from '../traffic';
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

/** An eager fork offers all flits of a packet at once, and a priority merge puts them in order. */
function addFlits(row: Row, flits: number): void {
  const apply = range(flits).map((k) => {
    const later = k + 1 < flits ? 'body' : 'tail';
    return `flit := '${k === 0 ? 'head' : later}'`;
  });
  row.split(
    'cut',
    'flit',
    { each: `k in [0..${flits - 1}]`, index: '[k]' },
    { outputs: flits, mode: 'eager', apply },
    'fork',
  );
  row.merge('flits', 'sent', { inputs: flits, policy: 'priority' });
}

export function endpointModule({ topology, options }: Plan, { source, aim }: Sender, name: string): Module {
  const sketch = new Sketch();
  sketch.add('src', 'source', [0, 0], source);
  const row = new Row(sketch, SINGLE, [0, 0], 'src.o', 'created');
  if (aim) row.add('aim', 'function', 'aimed', { apply: aim });
  if (options.flits > 1) addFlits(row, options.flits);
  row.place(SEND, 'output', { type: FLIT, side: 'bottom' });
  row.endAt(`${SEND}.i`);

  const here = topology.grid ? 'x == X && y == Y' : 'dst == n';
  sketch.add(RECEIVE, 'input', [row.at[0], 120], { type: FLIT, side: 'bottom', flip: true });
  sketch.add('snk', 'sink', [0, 120], { exposed: true, flip: true });
  const carries = options.flits > 1 ? `flit != 'head' || ${here}` : here;
  sketch.connect('eject', `${RECEIVE}.o`, 'snk.i', { assert: [{ carries }] });
  const description = 'Creates traffic, and checks that each packet that arrives is for this address.';
  return sketch.module(name, description, { ...addressArgs(topology, 0), ...sizeParams(topology) });
}
