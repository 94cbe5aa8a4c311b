// One router as a module: its input units on the left, its switch in the middle, and its output units on the right.
import type { Module } from '../../../model/model';
import { range, type RouterDesign } from '../topology';
import { INJECTION_UNIT } from './injectionUnit';
import { INPUT_UNIT } from './inputUnit';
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
  private readonly localPorts: string;
  /** The column of the ports on the right. */
  private readonly edge: number;

  constructor(
    private readonly plan: Plan,
    private readonly design: RouterDesign,
  ) {
    const { locals, links } = design;
    this.linkPorts = `p in [${locals}..${locals + links.length - 1}]`;
    this.localPorts = `p in [0..${locals - 1}]`;
    this.switching = addSwitch(this.sketch, plan, design, [UNIT_COLUMN + 300, 0]);
    this.edge = this.switching.right + 560;
  }

  build(name: string): Module {
    const { design, sketch } = this;
    const { depth, outdepth } = this.plan.options;
    this.addLinkPorts();
    this.addLinkUnits();
    if (design.locals > 0) this.addLocalUnits();
    this.addFrames();
    const ports = [...range(design.locals).map(() => 'local'), ...design.links.map((link) => link.name)];
    const description = `The ports count from 0: ${ports.join(', ')}. "route" gives the one by which a packet leaves.`;
    return sketch.module(name, description, { ...design.params, depth, ...(outdepth > 0 && { outdepth }) });
  }

  private addLinkPorts(): void {
    const { design, sketch } = this;
    design.links.forEach(({ name, side }, k) => {
      const p = design.locals + k;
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
    sketch.add('input', 'instance', [UNIT_COLUMN, 0], { module: INPUT_UNIT, for: linkPorts, args: { depth: 'depth' } });
    sketch.add('output', 'instance', [switching.right + 280, 0], {
      module: OUTPUT_UNIT,
      for: linkPorts,
      args: Object.keys(args).length > 0 ? args : undefined,
    });
    sketch.connect('waiting', `input[p].o${lanes.index}`, switching.entry, { for: each });
    sketch.connect('granted', switching.toLink, `output[p].i${lanes.index}`, { for: each });
  }

  private addLocalUnits(): void {
    const { design, sketch, switching, localPorts } = this;
    const { lanes, options, hasDateline, lookAhead } = this.plan;
    const args = passedOn({ ...lookAhead?.params, depth: 0 });
    sketch.add('local', 'instance', [UNIT_COLUMN, LOCAL_ROW], { module: INJECTION_UNIT, for: localPorts, args });
    sketch.connect('new', `local[p].o${lanes.index}`, switching.entry, { for: listOf(localPorts, lanes.each) });

    for (const local of range(design.locals)) {
      const y = LOCAL_ROW - PORT_PITCH * (design.locals - 1 - local);
      const [inject, eject] = [PORT.inject, PORT.eject].map((nameOf) => nameOf(design, local));
      sketch.add(inject, 'input', [0, y], { type: FLIT, side: 'top' });
      sketch.add(eject, 'output', [this.edge, y], { type: FLIT, side: 'top' });
      sketch.connect(`from_${inject}`, `${inject}.o`, `local[${local}].i`);
    }
    const copies = { each: localPorts, index: '[p]' };
    const row = new Row(sketch, copies, [switching.right + 40, LOCAL_ROW], switching.toEndpoint, 'delivered');
    if (hasDateline || lookAhead) row.add('strip', 'function', 'stripped', { apply: 'drop port' });
    if (options.outdepth > 0) row.add('q', 'queue', 'queued', { size: 'outdepth' });
    for (const local of range(design.locals))
      sketch.connect(
        `to_${PORT.eject(design, local)}`,
        row.port.replace('[p]', `[${local}]`),
        `${PORT.eject(design, local)}.i`,
      );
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
