// One router as a module: inputs and queues on the left, switches and merges in the middle, outputs on the right.
import type { Side } from '../../drawing/plane';
import type { Module, Point } from '../../model/model';
import type { Options } from './settings';
import { Sketch } from './sketch';
import { LOCAL, range, type Router, type Topology, portOf } from './topology';
import type { Sender } from './traffic';
import type { Entry, Lane, Turns } from './turns';

const COLUMN = 140;
/** The ports of an instance, by the name of the link. */
export const PORT = {
  in: (port: string): string => `${port}_in`,
  out: (port: string): string => `${port}_out`,
  creditIn: ({ port, vc }: Lane): string => `${port}_ci${vc}`,
  creditOut: ({ port, vc }: Lane): string => `${port}_co${vc}`,
};

/** A lane that packets leave by, with the switch outputs that compete for it. */
interface Exit extends Lane {
  readonly requesters: { end: string; rank: number }[];
}

export class RouterBuilder {
  private readonly sketch = new Sketch();
  private readonly credited: boolean;
  private readonly wormhole: boolean;
  private readonly exits: Exit[] = [];
  private readonly pitch: number;
  /** The column at which the merges stand. */
  private readonly middle: number;

  constructor(
    private readonly topology: Topology,
    private readonly options: Options,
    private readonly turns: Turns,
    private readonly router: Router,
    private readonly entries: readonly Entry[],
  ) {
    this.credited = options.link === 'credit';
    this.wormhole = options.flits > 1;
    const all = entries.flatMap((entry) => entry.turns);
    for (const port of [LOCAL, ...router.ports.map(({ name }) => name)])
      for (const vc of range(options.vcs))
        if (all.some(({ to }) => to.port === port && to.vc === vc)) this.exits.push({ port, vc, requesters: [] });
    this.pitch = Math.max(this.credited ? 160 : 120, 20 * Math.max(...entries.map((entry) => entry.turns.length)) + 60);
    this.middle = 3 + Math.ceil(all.length / 16);
  }

  build(sender?: Sender): Pick<Module, 'nodes' | 'channels'> {
    for (const port of new Set(this.entries.map((entry) => entry.port))) this.receive(port, sender);
    for (const port of new Set(this.exits.map((exit) => exit.port))) this.send(port);
    // Facing sides list their ports in opposite senses, so that the wires of a link run side by side.
    const places = this.router.ports.flatMap(({ name: port, side }) => {
      const lanes = range(this.options.vcs).map((vc) => ({ port, vc }));
      const names = [
        PORT.out(port),
        ...lanes.map(PORT.creditIn),
        ...lanes.toReversed().map(PORT.creditOut),
        PORT.in(port),
      ];
      return side === 'right' || side === 'top' ? names : names.reverse();
    });
    const nodes = this.sketch.nodes.toSorted((a, b) => places.indexOf(a.name) - places.indexOf(b.name));
    return { nodes, channels: this.sketch.channels };
  }

  private at(column: number, row: number, down = 0): Point {
    return [column * COLUMN, 10 * Math.round((row * this.pitch + down) / 10)];
  }

  private nameOf(stem: string, { port, vc }: Lane): string {
    return `${stem}_${port}${this.options.vcs > 1 ? `_${vc}` : ''}`;
  }

  private sideOf(port: string): Side {
    return portOf(this.router, port).side;
  }

  /** From a source to its flits, which an eager fork offers all at once and a priority merge puts in order. */
  private inject({ source, aim }: Sender, row: number, column: number): string {
    const { sketch, options, topology } = this;
    const rewrites = Object.entries({ aim, look: topology.enter }).filter(([, apply]) => apply);
    let x = column - rewrites.length - (this.wormhole ? 2 : 0);
    let end = `${sketch.add('src', 'source', this.at(x, row), source)}.o`;
    for (const [name, apply] of rewrites) {
      x++;
      end = `${sketch.after(end, name, 'function', this.at(x, row), { apply })}.o`;
    }
    if (!this.wormhole) return end;
    const address = [
      ...(topology.grid ? ['x', 'y'] : ['dst']),
      ...(topology.ordered ? ['order'] : []),
      ...(topology.enter ? ['port'] : []),
    ];
    const rest = (flit: string): string => `flit := '${flit}', ${address.map((field) => `drop ${field}`).join(', ')}`;
    const apply = range(options.flits).map((k) =>
      k === 0 ? "flit := 'head'" : rest(k + 1 < options.flits ? 'body' : 'tail'),
    );
    const up = -10 * Math.max(0, options.flits - 4);
    sketch.after(end, 'cut', 'fork', this.at(x + 1, row, up), { outputs: options.flits, mode: 'eager', apply });
    return sketch.merge(
      apply.map((_, k) => `cut.o${k}`),
      'flits',
      this.at(x + 2, row, up),
      { policy: 'priority' },
    );
  }

  private receive(port: string, sender?: Sender): void {
    const { sketch, entries, options } = this;
    const follow = this.wormhole ? "flit != 'head'" : undefined;
    const lanes = entries.filter((entry) => entry.port === port);
    const row = entries.indexOf(lanes[0]) + (lanes.length - 1) / 2;
    const isLocal = port === LOCAL;
    const relayed = options.link === 'stall-go' && !isLocal;
    const queues = this.credited ? 0 : 1;
    const first = queues - 1 - Number(options.vcs > 1 || options.link === 'stall-go');
    let end =
      isLocal && sender
        ? this.inject(sender, row, first)
        : `${sketch.add(PORT.in(port), 'input', this.at(first, row), { side: this.sideOf(port) })}.o`;
    // The stall signal is a cycle late, so the link has a second slot for the flit that is under way by then.
    if (relayed) end = `${sketch.after(end, `relay_${port}`, 'queue', this.at(first + 1, row), { size: 2 })}.o`;
    const conditions = lanes.map(({ vc }) =>
      isLocal ? `${this.turns.lane} == ${vc / this.turns.classes}` : `vc == ${vc}`,
    );
    const ends = sketch.split(end, conditions, `vc_${port}`, this.at(first + 1, row), isLocal ? follow : undefined);

    lanes.forEach((lane, k) => {
      const own = entries.indexOf(lane);
      let head = `${sketch.after(ends[k], this.nameOf('q', lane), 'queue', this.at(queues, own), { size: 'depth' })}.o`;
      if (this.credited && !isLocal) {
        const apply = [options.vcs > 1 ? 'drop vc' : '', 'drop *'];
        const fork = sketch.after(head, this.nameOf('free', lane), 'fork', this.at(1, own), { apply });
        sketch.after(`${fork}.o1`, PORT.creditOut(lane), 'output', this.at(0.5, own, 70), {
          side: this.sideOf(port),
          flip: true,
        });
        head = `${fork}.o0`;
      }
      const straight = this.router.ports.find(({ name }) => name === port)?.straight;
      const routes = sketch.split(
        head,
        lane.turns.map(({ when }) => when),
        this.nameOf('route', lane),
        this.at(2, own, this.credited && !isLocal ? -20 : 0),
        follow,
      );
      lane.turns.forEach(({ to }, j) => {
        const rank = this.rankOf(port, to.port === straight);
        this.exitAt(to).requesters.push({ end: routes[j], rank });
      });
    });
  }

  /** At a priority arbiter the lowest rank wins: going straight beats turning, which beats entering. */
  private rankOf(from: string, goesStraight: boolean): number {
    if (this.options.arbiter !== 'priority' || goesStraight) return 0;
    return from === LOCAL ? 2 : 1;
  }

  private exitAt({ port, vc }: Lane): Exit {
    const exit = this.exits.find((own) => own.port === port && own.vc === vc);
    if (!exit) throw new Error(`Internal error: no packet leaves by port "${port}" on virtual channel ${vc}.`);
    return exit;
  }

  private send(port: string): void {
    const { sketch, exits, options, router, topology } = this;
    const lanes = exits.filter((exit) => exit.port === port);
    const rowOf = (exit: number): number => exit + (this.entries.length - exits.length) / 2;
    const leave = router.ports.find(({ name }) => name === port)?.leave;
    const policy = options.arbiter === 'priority' ? 'priority' : undefined;
    let column = 0;
    const ends = lanes.map((lane) => {
      const row = rowOf(exits.indexOf(lane));
      const requesters = lane.requesters.toSorted((a, b) => a.rank - b.rank).map(({ end }) => end);
      column = this.middle + 1;
      let end = sketch.merge(requesters, this.nameOf('grant', lane), this.at(column, row), {
        policy,
        hold: this.wormhole ? "flit != 'tail'" : undefined,
      });
      if (leave) {
        column++;
        end = `${sketch.after(end, this.nameOf('look', lane), 'function', this.at(column, row), { apply: leave })}.o`;
      }
      if (options.outdepth > 0) {
        column++;
        end = `${sketch.after(end, this.nameOf('out', lane), 'queue', this.at(column, row), { size: options.outdepth })}.o`;
      }
      if (!this.credited || port === LOCAL) return end;
      column++;
      const input = sketch.add(PORT.creditIn(lane), 'input', this.at(column - 0.25, row, 60), {
        side: this.sideOf(port),
      });
      const credits = sketch.after(
        `${input}.o`,
        this.nameOf('credits', lane),
        'queue',
        this.at(column + 0.5, row, 60),
        { size: 'depth', init: 'depth' },
      );
      column += 1.5;
      const join = sketch.after(end, this.nameOf('spend', lane), 'join', this.at(column, row, 20), {
        apply: options.vcs > 1 ? `vc := ${lane.vc}` : undefined,
      });
      sketch.connect(`${credits}.o`, `${join}.i1`);
      return `${join}.o`;
    });
    const row = rowOf(exits.indexOf(lanes[0]) + (lanes.length - 1) / 2);
    const down = this.credited && port !== LOCAL ? 20 : 0;
    const end = sketch.merge(ends, `link_${port}`, this.at(column + 1, row, down));
    const last = this.at(column + (options.vcs > 1 ? 2 : 1), row, down);
    if (port !== LOCAL) {
      sketch.after(end, PORT.out(port), 'output', last, { side: this.sideOf(port) });
      return;
    }
    const here = topology.grid ? 'x == X && y == Y' : 'dst == n';
    sketch.add('snk', 'sink', last, { exposed: true });
    sketch.connect(end, 'snk.i', {
      name: 'eject',
      assert: [{ carries: this.wormhole ? `flit != 'head' || ${here}` : here }],
    });
  }
}
