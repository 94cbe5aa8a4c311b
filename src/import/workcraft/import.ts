// Imports the xMAS models of Workcraft, which are zip files of XML.
import type { XmlElement } from '@rgrove/parse-xml';
import { InputError } from '../../model/errors';
import type { Channel, ModelNode, Point, Rotation } from '../../model/model';
import { plural } from '../../model/names';
import { stemOf } from '../../file/limits';
import { facingNeighbours, snap, turned } from '../drawing';
import type { Folder } from '../folder';
import { modelOf, within, type Format } from '../format';
import { Names } from '../names';
import { withClocks } from './clocks';
import { COMPONENTS, numberIn } from './components';
import { attribute, childrenOf, classOf, javaNumber, propertiesOf, readXml } from './xml';

/** Pixels for a unit of Workcraft's grid. */
const SCALE = 50;
const MAX_MAGNITUDE = 100_000;
const ROTATIONS: readonly Rotation[] = [0, 90, 180, 270];

export function isWorkcraft(archive: Folder): boolean {
  return archive.paths().includes('meta') && archive.paths().some((path) => /^[^/]+\.xml$/.test(path));
}

export const workcraft: Format<Folder> = {
  title: 'Workcraft',
  references: () => [],
  convert([{ path, content: archive }]) {
    const meta = readXml(archive, 'meta');
    const descriptor = classOf(childrenOf(meta, 'descriptor')[0]);
    if (!/^Xmas(Model)?Descriptor$/.test(descriptor))
      throw new InputError(`This Workcraft file holds no xMAS model: its descriptor is "${descriptor}".`);
    const [math, visual] = ['math', 'visual'].map((part) => {
      const entry = attribute(childrenOf(meta, part)[0], 'entry-name');
      return entry === undefined ? undefined : childrenOf(readXml(archive, entry), 'root').at(0);
    });
    if (!math) throw new InputError('This Workcraft file lacks its model.');
    const network = new Network(placementsIn(visual));
    network.read(math, '');
    const channels = network.channels();
    const nodes = facingNeighbours(withoutIdleRewrites(network.nodes), channels);
    const clocked = nodes.some(({ kind }) => kind === 'synchroniser')
      ? withClocks(nodes, channels, network.clockNumbers)
      : undefined;
    if (clocked)
      network.notes.add(
        'Each region between synchronisers has a clock. Its number was read as a relative frequency, and 0 as 1.',
      );
    if (visual) network.notes.add('Wires are routed afresh, without their bend points.');
    const model = modelOf(path, [
      { name: new Names().claim(stemOf(path) || 'main'), nodes: clocked?.nodes ?? nodes, channels },
    ]);
    return { model: { ...model, ...(clocked && { clocks: clocked.clocks }) }, notes: [...network.notes] };
  },
};

/** In a model without tokens, a join need not look for one. */
function withoutIdleRewrites(nodes: readonly ModelNode[]): readonly ModelNode[] {
  const hasTokens = nodes.some(
    ({ kind, emit, init, apply }) => kind !== 'join' && /["']t["']/.test(JSON.stringify([emit, init, apply])),
  );
  return hasTokens ? nodes : nodes.map((node) => (node.kind === 'join' ? { ...node, apply: '' } : node));
}

type Placements = Map<string, { at: Point; rotate?: Rotation }>;

/** By the name of the component. Each position counts from that of the group around it. */
function placementsIn(
  group: XmlElement | undefined,
  origin: Point = [0, 0],
  found: Placements = new Map(),
): Placements {
  for (const node of childrenOf(group, 'node')) {
    const properties = propertiesOf(node);
    const [x, y] = [0, 1].map((axis) => origin[axis] + javaNumber(properties.get('transform')?.split(/\s+/)[4 + axis]));
    if (!(Math.abs(x) + Math.abs(y) < MAX_MAGNITUDE)) continue;
    const name = attribute(childrenOf(node, classOf(node))[0], 'ref');
    const rotation = ROTATIONS.find((degrees) => properties.get('orientation') === `ORIENTATION_${degrees}`);
    if (!classOf(node).endsWith('Component')) placementsIn(node, [x, y], found);
    else if (name !== undefined) found.set(name, { at: [snap(x * SCALE), snap(y * SCALE)], ...turned(rotation) });
  }
  return found;
}

class Network {
  readonly nodes: ModelNode[] = [];
  readonly notes = new Set<string>();
  readonly clockNumbers = new Map<string, number[]>();
  private readonly names = new Names();
  /** Older files name a contact by itself, and newer ones after its component. */
  private readonly contacts = new Map<string, string>();
  private readonly connections: XmlElement[] = [];

  constructor(private readonly placements: Placements) {}

  read(group: XmlElement, prefix: string): void {
    for (const node of childrenOf(group, 'node')) {
      const type = classOf(node);
      const ref = attribute(node, 'ref') ?? '';
      if (type.endsWith('Connection')) this.connections.push(node);
      else if (type === 'MathGroup') this.read(node, prefix);
      else if (type === 'PageNode') this.read(node, `${prefix}${ref}.`);
      else if (type === 'CommentNode') this.notes.add('Comments on the drawing were skipped.');
      else within(`"${prefix}${ref}"`, () => this.component(node, type, prefix + ref));
    }
  }

  channels(): Channel[] {
    return this.connections.map((node, k) => {
      const [from, to] = ['first', 'second'].map((end) => {
        const contact = attribute(childrenOf(node, 'MathConnection')[0], end) ?? '';
        const port = this.contacts.get(contact.replace(/^\//, '').replaceAll('/', '.'));
        if (!port)
          throw new InputError(
            `The connection "${attribute(node, 'ref') ?? ''}" ends at "${contact}", which is no contact.`,
          );
        return port;
      });
      return { name: `c${k}`, from, to };
    });
  }

  private component(node: XmlElement, type: string, ref: string): void {
    const mapping = COMPONENTS.get(type.replace(/Component$/, ''));
    if (!mapping) throw new InputError(`Garland lacks Workcraft's "${type}".`);
    const { kind, inputs, outputs, note } = mapping;
    const given = propertiesOf(node);
    const name = this.names.claim(ref || kind);
    this.nodes.push({ name, kind, ...mapping.properties?.(given), ...this.placements.get(ref) });
    this.clockNumbers.set(
      name,
      (kind === 'synchroniser' ? ['gp1', 'gp2'] : ['gp']).map((key) => numberIn(given, key, 0)),
    );
    if (note) this.notes.add(note);
    for (const [direction, ports] of [
      ['input', inputs],
      ['output', outputs],
    ] as const) {
      const contacts = childrenOf(node, 'node').filter(
        (each) => propertiesOf(each).get('iotype')?.toLowerCase() === direction,
      );
      if (contacts.length !== ports.length)
        throw new InputError(`It has ${plural(contacts.length, direction)}, and a ${kind} has ${ports.length}.`);
      contacts.forEach((contact, k) => {
        const own = attribute(contact, 'ref') ?? '';
        for (const key of [own, `${ref}.${own}`]) this.contacts.set(key, `${name}.${ports[k]}`);
      });
    }
  }
}
