// What a wire can meet at a pin: its whole or one member, with the dimensions along which that is repeated.
import { pinsOf, type Pin } from '../../drawing/pins';
import type { End } from '../../elaborate/ends';
import {
  argumentsOf,
  findModule,
  findNode,
  isInstance,
  parsePort,
  type BundleMember,
  type Model,
  type ModelNode,
  type Module,
  type Repeatable,
} from '../../model/model';
import { propertiesOf } from '../../primitives/registry';
import { patch } from '../change';
import { alternativesOf, attachmentsOf, type Attachment } from '../ends';
import { servedBy } from '../ownWires';
import { substituteInRange, substituteInText, type Substitute } from '../formulas';
import { freshIndex, readRanges, type Range } from '../ranges';
import { anyOf, asCount, defaultScope, shifted, valueOf } from './algebra';

export interface NodePin {
  readonly node: ModelNode;
  readonly pin: Pin;
}

/** One dimension of a terminal, and the part of an end that takes its subscript. */
export interface Axis extends Range {
  readonly part: 'node' | 'port' | 'member';
}

export interface Terminal extends NodePin {
  /** Without one, the terminal is the whole pin. */
  readonly member?: string;
  /** Whether it is a channel's `from`. */
  readonly sends: boolean;
  /** Their indices differ, and their bounds are formulas of the module that the node is in. */
  readonly axes: readonly Axis[];
  /** For which indices it exists. */
  readonly conditions: readonly (string | undefined)[];
}

export const stemOf = (port: string): string => port.replace(/\d+$/, '');

/** `key` is `node.pin`. A stem such as `o` and a numbered port such as `o1` stand in for each other. */
export function findPin(model: Model, module: Module, key: string): NodePin | undefined {
  const { node: name, port } = parsePort(key);
  const node = findNode(module, name);
  if (!node) return undefined;
  const pins = pinsOf(model, module, node);
  const exact = pins.find((pin) => pin.name === port);
  if (exact || isInstance(node)) return exact && { node, pin: exact };
  const shared = pins.find((pin) => pin.count !== undefined && pin.name === stemOf(port));
  const numbered = pins.filter((pin) => stemOf(pin.name) === port);
  const pin = shared ?? numbered.find((own) => wiresAt(model, module, { node, pin: own }).length === 0);
  return pin && { node, pin };
}

export function wiresAt(model: Model, module: Module, { node, pin }: NodePin): Attachment[] {
  const meets = ({ port }: End): boolean =>
    port.name === pin.name || (pin.count !== undefined && stemOf(port.name) === pin.name);
  const reaches = (wire: Attachment): boolean =>
    wire.end.node.name === node.name || servedBy(model, module, node, wire).some((served) => served.node === node);
  return attachmentsOf(model, module, node.name).filter((wire) => meets(wire.end) && reaches(wire));
}

/** The node's `if`, widened to those alternatives that have the same pin. */
export function conditionAt(model: Model, module: Module, { node, pin }: NodePin): string | undefined {
  const hasPin = (other: ModelNode): boolean => pinsOf(model, module, other).some(({ name }) => name === pin.name);
  const served = alternativesOf(module, node).filter(
    (other) => other === node || (other.for === node.for && hasPin(other)),
  );
  return anyOf(served.map((other) => other.if));
}

/** What the parameters of an instance's module are, in the module around it. */
function argumentsIn(model: Model, instance: ModelNode): Substitute {
  const values = new Map(Object.entries({ ...findModule(model, instance.module)?.params, ...argumentsOf(instance) }));
  return (name) => (values.has(name) ? String(values.get(name)) : undefined);
}

/** Adds the dimensions and the condition of an inner item: a port of the instance, or a member of the bundle. */
function narrowed(
  terminal: Terminal,
  item: Repeatable,
  part: Axis['part'],
  reserved: Iterable<string>,
  outer: Substitute = () => undefined,
): Terminal {
  const taken = new Set([...reserved, ...terminal.axes.map(({ index }) => index)]);
  const names = new Map<string, string>();
  const replace: Substitute = (name) => names.get(name) ?? outer(name);
  const axes = (readRanges(item) ?? []).map((range): Axis => {
    const index = freshIndex(range.index, taken);
    taken.add(index);
    names.set(range.index, index);
    return { ...substituteInRange(range, replace), index, part };
  });
  return {
    ...terminal,
    axes: [...terminal.axes, ...axes],
    conditions: [...terminal.conditions, item.if && substituteInText(item.if, replace)],
  };
}

export function wholeTerminal(model: Model, module: Module, { node, pin }: NodePin): Terminal {
  const axes = (readRanges(node) ?? []).map((range): Axis => ({ ...range, part: 'node' }));
  const own = { node, pin, sends: !pin.isInput, axes, conditions: [conditionAt(model, module, { node, pin })] };
  return pin.port ? narrowed(own, pin.port, 'port', defaultScope(model, module).keys(), argumentsIn(model, node)) : own;
}

export function membersOf({ bundles = {} }: Model, bundle: string | undefined): readonly BundleMember[] {
  return bundle !== undefined && Object.hasOwn(bundles, bundle) ? bundles[bundle] : [];
}

export function memberTerminals(model: Model, module: Module, whole: Terminal): Terminal[] {
  return membersOf(model, whole.pin.bundle).map((member) => ({
    ...narrowed(whole, member, 'member', defaultScope(model, module).keys()),
    member: member.name,
    sends: whole.sends !== (member.reverse ?? false),
  }));
}

/** `values` has a subscript for each axis. `number` picks among numbered ports. */
export function endAt({ node, pin, member, axes }: Terminal, values: readonly string[], number?: string): End {
  const subscripts = (part: Axis['part']): string[] => values.filter((_, k) => axes[k]?.part === part);
  return {
    node: { name: node.name, subscripts: subscripts('node') },
    port:
      number === undefined
        ? { name: pin.name, subscripts: subscripts('port') }
        : { name: stemOf(pin.name), subscripts: [number] },
    member: member === undefined ? undefined : { name: member, subscripts: subscripts('member') },
  };
}

/** The numbers of the ports that share a pin. */
export function portNumbers({ count }: Pin): Range | undefined {
  return count === undefined ? undefined : { index: '', first: '0', last: shifted(String(count), -1) };
}

/** The property that counts the numbered ports of this pin, if any number of them will do for the node. */
export function countProperty({ node, pin }: NodePin): 'inputs' | 'outputs' | undefined {
  const property = pin.isInput ? 'inputs' : 'outputs';
  const isCounted = propertiesOf(node.kind).some(([name, { type }]) => name === property && type === 'ports');
  const hasRewriteForEach = Array.isArray(node.apply) && node.apply.some(Boolean);
  return isCounted && stemOf(pin.name) === property[0] && !hasRewriteForEach ? property : undefined;
}

/** The wires at any numbered port of the pin's kind. */
export function wiresAtStem(model: Model, module: Module, { node, pin }: NodePin): Attachment[] {
  return wiresAt(model, module, { node, pin: { ...pin, name: stemOf(pin.name), count: 0 } });
}

/** The number of a port such as `i3` or `i[k]`, as a formula. */
export function portNumberAt({ port }: End): string {
  return port.subscripts.at(0) ?? port.name.slice(stemOf(port.name).length);
}

/** Undefined unless each wire is at one fixed port. */
export function fixedNumbers(wires: readonly Attachment[]): number[] | undefined {
  const numbers = wires.map(({ end }) => valueOf(portNumberAt(end)));
  return numbers.every((number) => number !== undefined) ? numbers : undefined;
}

/** Whether a switch has conditions that somebody has written. */
export function routesByConditions({ kind, when }: ModelNode): boolean {
  return kind === 'switch' && Array.isArray(when) && when.some((text) => text !== 'true' && text !== 'false');
}

/** What a switch routes by until the user says otherwise. */
export const USUAL_ROUTE = 'dst';

/** A switch can only have that many outputs if it routes by a number. */
export function withPortCount(node: ModelNode, property: 'inputs' | 'outputs', count: string): ModelNode {
  const counted = patch(node, { [property]: asCount(count) });
  return node.kind === 'switch' ? patch(counted, { when: undefined, by: node.by || USUAL_ROUTE }) : counted;
}
