// The pins of a drawn node: where wires meet it. An array of ports, a bundle port, and numbered ports that a formula
// counts or that wires pick by subscript are each one pin, at which several wires may meet.
import { nodesNamed, parseEnd, type End, type Reference } from '../elaborate/ends';
import { isArray } from '../elaborate/repeat';
import { unmarked } from '../elaborate/twins';
import { appendTo, getOrCreate } from '../model/maps';
import { findModule, isInstance, type Count, type Model, type ModelNode, type Module } from '../model/model';
import { isPortNode, portCountsOf, portsOf } from '../primitives/registry';

export interface Pin {
  /** The port's drawn name. Numbered ports that share a pin go by their stem: `o` for `o0`, `o1` and so on. */
  readonly name: string;
  /** A reverse member of a bundle runs the other way. */
  readonly isInput: boolean;
  /** For numbered ports that share the pin: how many there are. */
  readonly count?: Count;
  /** On an instance: the port's node in the instance's module. Its `for`, `if` and `optional` are the pin's. */
  readonly port?: ModelNode;
  /** The name of the bundle that it carries. */
  readonly bundle?: string;
}

/** What the text at a channel's end means on the drawing. */
export interface PinnedEnd {
  readonly node: ModelNode;
  readonly pin: Pin;
  /** As it is written. Its port may be `o3` where the pin is `o`. */
  readonly end: End;
}

/** Whether the pin stands for several ports, or several members. */
export function isMultiple({ count, port, bundle }: Pin): boolean {
  return count !== undefined || bundle !== undefined || (port !== undefined && isArray(port));
}

/** Inputs first. Without its `module`, no wire is known to pick any of the node's ports by subscript. */
export function pinsOf(model: Model, module: Module | undefined, node: ModelNode): readonly Pin[] {
  if (isInstance(node)) return pinsOfInstances(findModule(model, node.module));
  const { inputs, outputs } = portsOf(node, model);
  const picked = module ? (pickedStems(model, module).get(unmarked(node.name)) ?? []) : [];
  const names = [...inputs, ...outputs];
  const pinsOn = (side: readonly string[], isInput: boolean): Pin[] => {
    const pins = new Map<string, Pin>();
    for (const name of side) {
      const stem = stemOf(name);
      // Numbered inputs of another name go with the outputs, as an allocator's `left` does.
      const formula = countFormulaOf(node, isInput && stem === 'i');
      const isShared = !names.includes(stem) && (formula !== undefined || picked.includes(stem));
      if (!isShared) pins.set(name, { name, isInput, ...bundleOn(node) });
      else if (!pins.has(stem)) {
        const count = formula ?? side.filter((other) => stemOf(other) === stem).length;
        pins.set(stem, { name: stem, isInput, count });
      }
    }
    return [...pins.values()];
  };
  return [...pinsOn(inputs, true), ...pinsOn(outputs, false)];
}

/** Undefined if the text is malformed, or if there is no such node or pin. */
export function pinAt(model: Model, module: Module, text: string): PinnedEnd | undefined {
  const end = parseEnd(model, module, text);
  const node = end && nodesNamed(module, end.node.name).at(0);
  if (!end || !node) return undefined;
  const pin = pinFor(model, module, node, end.port);
  return pin && { node, pin, end };
}

/** The pin that stands for that port of the node. */
export function pinFor(
  model: Model,
  module: Module,
  node: ModelNode,
  { name, subscripts }: Reference,
): Pin | undefined {
  const pins = pinsOf(model, module, node);
  return (
    pins.find((own) => own.name === name) ??
    pins.find((own) => own.count !== undefined && own.name === stemOf(name)) ??
    pins.find((own) => subscripts.length > 0 && own.name === `${name}0`)
  );
}

/** A pin as the sheet and the pointer name it: `node.pin`, without subscripts or a member. */
export function pinKey({ node, pin }: Pick<PinnedEnd, 'node' | 'pin'>): string {
  return `${node.name}.${pin.name}`;
}

function stemOf(port: string): string {
  return port.replace(/\d+$/, '');
}

function bundleOn(node: ModelNode): Pick<Pin, 'bundle'> {
  return isPortNode(node) && typeof node.bundle === 'string' && node.bundle !== '' ? { bundle: node.bundle } : {};
}

function countFormulaOf(node: ModelNode, isInput: boolean): string | undefined {
  const wanted = isInput ? 'inputs' : 'outputs';
  const applies = portCountsOf(node).some(([name, property]) => name === wanted && (property.applies?.(node) ?? true));
  const count = node[wanted];
  return applies && typeof count === 'string' ? count : undefined;
}

const instancePins = new WeakMap<Module, readonly Pin[]>();

function pinsOfInstances(module: Module | undefined): readonly Pin[] {
  if (!module) return [];
  return getOrCreate(instancePins, module, () => {
    const pins = module.nodes
      .filter(isPortNode)
      .map((port): Pin => ({ name: port.name, isInput: port.kind === 'input', port, ...bundleOn(port) }));
    return [...pins.filter(({ isInput }) => isInput), ...pins.filter(({ isInput }) => !isInput)];
  });
}

const NONE_PICKED = new Map<string, string[]>();
const knownStems = new WeakMap<Module['channels'], Map<string, string[]>>();

/** By the name that the file has for a node: the ports that wires give a subscript. */
function pickedStems(model: Model, module: Module): ReadonlyMap<string, readonly string[]> {
  if (model.version === 1) return NONE_PICKED;
  return getOrCreate(knownStems, module.channels, () => {
    const stems = new Map<string, string[]>();
    for (const text of module.channels.flatMap(({ from, to }) => [from, to])) {
      const end = text.includes('[') ? parseEnd(model, module, text) : undefined;
      if (end && end.port.subscripts.length > 0) appendTo(stems, unmarked(end.node.name), end.port.name);
    }
    return stems;
  });
}
