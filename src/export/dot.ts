// A module as a Graphviz graph.
import { captionOf } from '../drawing/figure';
import { isAutomaticName } from '../drawing/sheet';
import { moduleNamed } from '../edit/change';
import { parsePort, type Model } from '../model/model';
import { portsOf } from '../primitives/registry';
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

/** A wire's end is labelled where the node has several ports on that side. */
export function writeDot(model: Model, name = model.top): string {
  const module = moduleNamed(model, name);
  // Escaping can make two names alike, so each id is checked against the others.
  const ids = new Map<string, string>();
  const taken = new Set<string>();
  const nodes = new Map(module.nodes.map((node) => [node.name, node]));
  for (const node of nodes.keys()) {
    const id = taken.has(quote(node)) ? quote(`${node}.${taken.size}`) : quote(node);
    ids.set(node, id);
    taken.add(id);
  }
  const nodeLines = module.nodes.map((node) => {
    const kind = [node.kind !== 'instance' && node.kind, captionOf(node)].filter(Boolean).join(' ');
    return `${ids.get(node.name)} [label=${quote(`${node.name}\n${kind}`)}, ${SHAPES[node.kind] ?? 'shape=box'}];`;
  });
  const edgeLines = module.channels.flatMap((channel) => {
    const from = parsePort(channel.from);
    const to = parsePort(channel.to);
    const tail = nodes.get(from.node);
    const head = nodes.get(to.node);
    if (!tail || !head) return [];
    const attributes = [
      `${isAutomaticName(channel.name) ? 'tooltip' : 'label'}=${quote(channel.name)}`,
      portsOf(tail, model).outputs.length > 1 && `taillabel=${quote(from.port)}`,
      portsOf(head, model).inputs.length > 1 && `headlabel=${quote(to.port)}`,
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
