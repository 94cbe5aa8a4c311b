// One router as a module: its input units on the left, its switch in the middle, and its output units on the right.
import type { Module } from '../../../model/model';
import { range, type RouterDesign } from '../topology';
import { outputNumber } from './allocation';
import { deliveries, localCopies } from './delivery';
import { INJECTION_UNIT } from './injectionUnit';
import { INPUT_UNIT } from './inputUnit';
import { addEjectionStages, endpointLatency, linkLatency } from './longLink';
import { OUTPUT_UNIT } from './outputUnit';
import { FLIT, LINK, type Plan } from './plan';
import { listOf, Row, Sketch } from './sketch';
import { addSwitch, type Switching } from './switching';

/** The names of a router's ports. */
export const PORT = {
  in: (link: string): string => `${link}_in`,
  out: (link: string): string => `${link}_out`,
  inject: ({ locals }: RouterDesign, local: number): string => `inject${locals > 1 ? local : ''}`,
  eject: ({ locals }: RouterDesign, local: number): string => `eject${locals > 1 ? local : ''}`,
};

const PORT_PITCH = 60;
const UNIT_COLUMN = 260;
const LOCAL_ROW = -180;

/** Each parameter under its own name. */
function passedOn(params: object): Record<string, string> {
  return Object.fromEntries(Object.keys(params).map((name) => [name, name]));
}

class RouterBuilder {
  private readonly sketch = new Sketch();
  private readonly switching: Switching;
  private readonly linkPorts: string;
  /** The column of the ports on the right. */
  private readonly edge: number;

  constructor(
    private readonly plan: Plan,
    private readonly design: RouterDesign,
  ) {
    const { locals, links } = design;
    this.linkPorts = `p in [${locals}..${locals + links.length - 1}]`;
    this.switching = addSwitch(this.sketch, plan, design, [UNIT_COLUMN + 300, 0]);
    const sortsQueued = plan.classes.count > 1 && plan.options.outdepth > 0;
    this.edge = this.switching.right + (sortsQueued ? 720 : 560);
  }

  build(name: string): Module {
    const { design, sketch } = this;
    const { depth, outdepth } = this.plan.options;
    this.addLinkPorts();
    this.addLinkUnits();
    if (design.locals > 0) {
      this.addLocalPorts();
      this.addInjection();
      this.addEjection();
    }
    this.addFrames();
    const ports = [...range(design.locals).map(() => 'local'), ...design.links.map((link) => link.name)];
    const description = `The ports count from 0: ${ports.join(', ')}. "route" gives the one by which a packet leaves.`;
    return sketch.module(name, description, { ...design.params, depth, ...(outdepth > 0 && { outdepth }) });
  }

  private addLinkPorts(): void {
    const { design, sketch } = this;
    const drawn = design.links.toSorted((a, b) => (a.place ?? 0) - (b.place ?? 0));
    drawn.forEach((link, k) => {
      const { name, side } = link;
      const p = design.locals + design.links.indexOf(link);
      const properties = { bundle: LINK, optional: true, side };
      const y = PORT_PITCH * k;
      const adding = [
        () => sketch.add(PORT.out(name), 'output', [this.edge, y], properties),
        () => sketch.add(PORT.in(name), 'input', [0, y], properties),
      ];
      // Facing sides list their ports in opposite senses, so that the two links between neighbours run side by side.
      for (const add of side === 'right' || side === 'top' ? adding : adding.reverse()) add();
      sketch.connect(`from_${name}`, `${PORT.in(name)}.o`, `input[${p}].link`);
      sketch.connect(`to_${name}`, `output[${p}].link`, `${PORT.out(name)}.i`);
    });
  }

  private addLinkUnits(): void {
    const { design, sketch, switching, linkPorts } = this;
    const { lanes, options } = this.plan;
    const each = listOf(linkPorts, lanes.each);
    const args = { ...design.paramsBeyond?.('p'), ...(options.outdepth > 0 && { outdepth: 'outdepth' }) };
    sketch.add('input', 'instance', [UNIT_COLUMN, 0], {
      module: INPUT_UNIT,
      for: linkPorts,
      args: { depth: 'depth', ...linkLatency(this.plan, design) },
    });
    sketch.add('output', 'instance', [switching.right + 280, 0], {
      module: OUTPUT_UNIT,
      for: linkPorts,
      args: Object.keys(args).length > 0 ? args : undefined,
    });
    sketch.connect('waiting', `input[p].o${lanes.index}`, switching.entry, { for: each });
    sketch.connect('granted', switching.toLink, `output[p].i${lanes.index}`, { for: each });
    if (this.plan.allocation?.isExclusive)
      sketch.connect('left', 'output[p].left[v]', `allocate.left[${outputNumber(this.plan, design)}]`, { for: each });
  }

  private addInjection(): void {
    const { design, sketch, switching } = this;
    const { lanes, classes, lookAhead } = this.plan;
    const locals = localCopies(design, 'p');
    const args = { ...passedOn({ ...lookAhead?.params, depth: 0 }), ...endpointLatency(design) };
    sketch.add('local', 'instance', [UNIT_COLUMN, LOCAL_ROW], { module: INJECTION_UNIT, for: locals.each, args });
    const entry = locals.each ? switching.entry : switching.entry.replace('[p]', '[0]');
    sketch.connect('new', `local${locals.index}.o${lanes.index}`, entry, { for: listOf(locals.each, lanes.each) });
    const { each, index } = classes.copies;
    for (const local of range(design.locals)) {
      const port = PORT.inject(design, local);
      const unit = `local${locals.each ? `[${local}]` : ''}`;
      sketch.connect(`from_${port}`, `${port}${index}.o`, `${unit}.i${index}`, { for: each });
    }
  }

  private addEjection(): void {
    const { design, sketch, switching, plan } = this;
    const { classes, options, hasDateline, lookAhead, follow } = plan;
    const { each, index } = classes.copies;
    const merges = deliveries(plan, design, 'p');
    const row = new Row(sketch, merges, [switching.right + 40, LOCAL_ROW], `deliver${merges.index}.o`, 'delivered');
    const strip = plan.allocation?.dropPorts ?? ((hasDateline || lookAhead) && 'drop port');
    if (strip) row.add('strip', 'function', 'stripped', { apply: strip });
    if (options.outdepth > 0) row.add('q', 'queue', 'queued', { size: 'outdepth' });
    addEjectionStages(row, design);
    if (each && !classes.areSeparate)
      row.add('sort', 'switch', 'sorted', { by: 'class', outputs: 'CLASSES', follow }, `o${index}`);
    for (const local of range(design.locals)) {
      const port = PORT.eject(design, local);
      sketch.connect(`to_${port}`, row.port.replace('[p]', `[${local}]`), `${port}${index}.i`, { for: each });
    }
  }

  private addLocalPorts(): void {
    const { design, sketch } = this;
    const properties = { for: this.plan.classes.copies.each, type: FLIT, side: 'top' };
    for (const local of range(design.locals)) {
      const y = LOCAL_ROW - PORT_PITCH * (design.locals - 1 - local);
      sketch.add(PORT.inject(design, local), 'input', [0, y], properties);
      sketch.add(PORT.eject(design, local), 'output', [this.edge, y], properties);
    }
  }

  private addFrames(): void {
    const { sketch, switching, design } = this;
    const top = design.locals > 0 ? LOCAL_ROW - 110 : -130;
    const height = 130 - top;
    const edges = [UNIT_COLUMN - 110, UNIT_COLUMN + 170, switching.right + 100, this.edge - 90];
    ['Input units', 'Switch', 'Output units'].forEach((label, k) =>
      sketch.frame(label, [edges[k], top], [edges[k + 1] - edges[k] - 20, height]),
    );
  }
}

export function routerModule(plan: Plan, design: RouterDesign, name: string): Module {
  return new RouterBuilder(plan, design).build(name);
}
