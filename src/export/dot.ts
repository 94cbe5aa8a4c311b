// A module as a Graphviz graph.
import { captionOf, figureOf, rangeLines, titleOf, type Figure } from '../drawing/figure';
import { isAutomaticName } from '../drawing/sheet';
import { wireTitle } from '../drawing/looks';
import { shownModule } from '../drawing/shown';
import { moduleNamed } from '../edit/change';
import { isArray } from '../elaborate/repeat';
import { unmarked, withTwinsMarked } from '../elaborate/twins';
import { parsePort, type Model } from '../model/model';
import { fork } from '../primitives/fork';
import { func } from '../primitives/function';
import { join } from '../primitives/join';
import { merge } from '../primitives/merge';
import { sink } from '../primitives/sink';
import { source } from '../primitives/source';
import { switch_ } from '../primitives/switch';

/** By kind. Any other kind is a box. */
const SHAPES: Readonly<Record<string, string>> = {
  [source.kind]: 'shape=circle',
  [sink.kind]: 'shape=doublecircle',
  [func.kind]: 'shape=hexagon',
  [fork.kind]: 'shape=trapezium',
  [join.kind]: 'shape=invtrapezium',
  [switch_.kind]: 'shape=diamond',
  [merge.kind]: 'shape=invtriangle',
  input: 'shape=cds',
  output: 'shape=cds',
  instance: 'shape=box3d',
};

const LEFT_OUT = 'color=grey, fontcolor=grey';

/** Graphviz reads backslashes and entities in a label, and limits the length of one quoted string. */
function quote(text: string): string {
  const pieces = text.match(/[^]{1,1000}/gu) ?? [''];
  const escape = (piece: string): string =>
    piece
      .replace(/["\\]/g, '\\$&')
      .replace(/&(?=#?\w+;)/g, '&amp;')
      .replace(/\r\n?|\n/g, '\\n')
      .replace(/\p{Cc}/gu, '\ufffd');
  return pieces.map((piece) => `"${escape(piece)}"`).join(' + ');
}

/** A wire's end is labelled where the node has several pins on that side, and with what the end picks. */
function endLabel({ ports }: Figure, pin: string, pick: string): string {
  const isInput = ports.get(pin)?.isInput;
  const alike = [...ports.values()].filter((port) => port.isInput === isInput);
  return [alike.length > 1 && unmarked(pin), pick].filter(Boolean).join(' ');
}

export function writeDot(model: Model, name = model.top): string {
  const marked = withTwinsMarked(model);
  const module = shownModule(marked, moduleNamed(marked, name));
  // Escaping can make two names alike, so each id is checked against the others.
  const ids = new Map<string, string>();
  const taken = new Set<string>();
  const nodes = new Map(module.nodes.map((node) => [node.name, node]));
  for (const node of nodes.keys()) {
    const plain = unmarked(node);
    const id = taken.has(quote(plain)) ? quote(`${plain}.${taken.size}`) : quote(plain);
    ids.set(node, id);
    taken.add(id);
  }
  const nodeLines = module.nodes.map((node) => {
    const kind = [node.kind !== 'instance' && node.kind, captionOf(node)].filter(Boolean).join(' ');
    const attributes = [
      `label=${quote([titleOf(node), kind, ...rangeLines(node)].join('\n'))}`,
      SHAPES[node.kind] ?? 'shape=box',
      isArray(node) && 'peripheries=2',
      node.look?.isLeftOut && LEFT_OUT,
    ];
    return `${ids.get(node.name)} [${attributes.filter(Boolean).join(', ')}];`;
  });
  const edgeLines = module.channels.flatMap((channel) => {
    const from = parsePort(channel.from);
    const to = parsePort(channel.to);
    const tail = nodes.get(from.node);
    const head = nodes.get(to.node);
    if (!tail || !head) return [];
    const { look } = channel;
    const [fromPick = '', toPick = ''] = look?.picks ?? [];
    const tailLabel = endLabel(figureOf(tail, marked), from.port, fromPick);
    const headLabel = endLabel(figureOf(head, marked), to.port, toPick);
    const count = look?.bus?.count === undefined ? '' : ` ×${look.bus.count}`;
    const attributes = [
      `${isAutomaticName(wireTitle(channel)) && !count ? 'tooltip' : 'label'}=${quote(wireTitle(channel) + count)}`,
      tailLabel && `taillabel=${quote(tailLabel)}`,
      headLabel && `headlabel=${quote(headLabel)}`,
      look?.members ? 'color="black:invis:black"' : look?.bus && 'penwidth=2.5',
      look?.isLeftOut && LEFT_OUT,
    ];
    return `${ids.get(from.node)} -> ${ids.get(to.node)} [${attributes.filter(Boolean).join(', ')}];`;
  });
  const settings = [
    'rankdir=LR;',
    'node [fontname=Helvetica, fontsize=11];',
    'edge [fontname=Helvetica, fontsize=10];',
  ];
  return `digraph ${quote(name)} {\n${[...settings, ...nodeLines, ...edgeLines].map((line) => `  ${line}\n`).join('')}}\n`;
}
