// A pin is one port of one copy of a node, with the channel that is there. The pins of one drawn port are a family.
import type { Design } from '../../compile/compile';
import type { Instance } from '../../compile/network';
import { sourceOfNode } from '../../elaborate/expansion';
import { appendTo, getOrCreate, mustGet } from '../../model/maps';
import type { ModelNode, Module } from '../../model/model';
import type { Layout } from '../../packets/layout';
import { interfaceOf } from '../../primitives/registry';

export interface Pin {
  /** As a channel's plain end has it: `arb[2].i3`. */
  readonly end: string;
  /** The plain port, which the same pin of every copy has. */
  readonly port: string;
  /** The copy's indices. */
  readonly copy: readonly bigint[];
  /** The copy's indices, then the port's and then the member's. */
  readonly at: readonly bigint[];
  readonly layout: Layout;
}

export interface PinFamily {
  readonly node: ModelNode;
  /** As in `r.rx:lane`. */
  readonly name: string;
  /** Packets enter the node here. */
  readonly isInput: boolean;
  /** The names of the port's and the member's indices. */
  readonly indices: readonly string[];
  readonly pins: Pin[];
}

/** A port as the node's kind or module has it. */
interface PortShape {
  readonly port: string;
  readonly stem: string;
  readonly indices: readonly (readonly [name: string, value: bigint])[];
  readonly isInput: boolean;
  readonly channel: number;
  /** Drawn ports that share a name are still not one family. */
  readonly drawn?: ModelNode;
}

function channelNamesByEnd({ channels }: Module): Map<string, string> {
  return new Map(channels.flatMap(({ name, from, to }) => [from, to].map((end) => [end, name])));
}

function portsOfPrimitive({ network }: Design, node: number): PortShape[] {
  const { ports, inputs, outputs } = network.nodes[node];
  const shapeOf = (port: string, isInput: boolean, channel: number): PortShape => {
    const [, stem, number] = /^(.*?)(0|[1-9]\d*)?$/s.exec(port) ?? [];
    return { port, stem, indices: number ? [['n', BigInt(number)]] : [], isInput, channel };
  };
  return [
    ...ports.inputs.map((port, k) => shapeOf(port, true, inputs[k])),
    ...ports.outputs.map((port, k) => shapeOf(port, false, outputs[k])),
  ];
}

function portsOfInstance({ module, expanded, channels }: Instance): PortShape[] {
  const { inputs, outputs } = interfaceOf(module);
  const ports = new Set([...inputs, ...outputs]);
  const inside = channelNamesByEnd(module);
  return module.nodes
    .filter(({ name }) => ports.has(name))
    .map((node) => {
      const { drawn, indices, member } = sourceOfNode(expanded, node);
      const isInput = node.kind === 'input';
      return {
        port: node.name,
        stem: member ? `${drawn.name}:${member.drawnName}` : drawn.name,
        indices: [...indices, ...(member?.indices ?? [])],
        isInput,
        channel: mustGet(channels, mustGet(inside, `${node.name}.${isInput ? 'o' : 'i'}`)),
        drawn,
      };
    });
}

/** The pins of those of an instance's parts that `wanted` picks. */
export function pinsOf(design: Design, instance: Instance, wanted: (node: ModelNode) => boolean): PinFamily[] {
  const byNode = new Map<ModelNode, Map<ModelNode | undefined, Map<string, PinFamily>>>();
  const families: PinFamily[] = [];
  const channelNames = channelNamesByEnd(instance.module);
  for (const plain of instance.module.nodes.filter(wanted)) {
    const part = mustGet(instance.parts, plain.name);
    const { drawn: node, indices: own } = sourceOfNode(instance.expanded, plain);
    const copy = [...own.values()];
    const shapes = typeof part === 'object' ? portsOfInstance(part) : portsOfPrimitive(design, part);
    for (const { port, stem, indices, isInput, channel, drawn } of shapes) {
      const byPort = getOrCreate(byNode, node, () => new Map<ModelNode | undefined, Map<string, PinFamily>>());
      const byStem = getOrCreate(byPort, drawn, () => new Map<string, PinFamily>());
      const family = getOrCreate(byStem, `${isInput} ${indices.length} ${stem}`, () => {
        const names = indices.map(([name]) => name);
        families.push({ node, name: `${node.name}.${stem}`, isInput, indices: names, pins: [] });
        return families[families.length - 1];
      });
      const at = [...copy, ...indices.map(([, value]) => value)];
      const end = `${plain.name}.${port}`;
      // Outside a typed port, the layout can be another than inside.
      const outside = channelNames.get(end);
      const layout = design.layouts[outside === undefined ? channel : mustGet(instance.channels, outside)];
      family.pins.push({ end, port, copy, at, layout });
    }
  }
  return families;
}

/** The same pin of each copy. */
export function byPort(pins: readonly Pin[]): Pin[][] {
  const groups = new Map<string, Pin[]>();
  for (const pin of pins) appendTo(groups, pin.port, pin);
  return [...groups.values()];
}
