// The channels of a version 2 module, as arrays of wires.
//
// A channel says which ports it joins, but an instance in a loop must say which wire is at each of its ports. Where
// that is a simple function of the loop's indices, the instance names the channel's array itself. Elsewhere, as in a
// ring or at the edges of a mesh, the port gets an array of its own, and the channel is a loop of assignments.
import type { Design } from '../../compile/compile';
import type { Instance } from '../../compile/network';
import { parseEnd } from '../../elaborate/ends';
import { sourceOfChannel, type Source } from '../../elaborate/expansion';
import { spellingOf } from '../../export/signals/prefixes';
import type { Params } from '../../expr/bind';
import { parseExpression } from '../../expr/parse';
import { getOrCreate, mustGet } from '../../model/maps';
import type { Channel, ModelNode, Repeatable } from '../../model/model';
import type { Layout } from '../../packets/layout';
import { legalIdentifier } from '../../text/identifiers';
import type { Parameters } from '../modules/parameters';
import type { ChannelSignals } from '../ports/boundary';
import type { ModuleText } from '../verilog/moduleText';
import { comment, literal } from '../verilog/syntax';
import type { Axis, Loops, Repetition, WrittenCopy } from './loops';
import { declarationOf } from './members';
import { byPort, pinsOf, type Pin, type PinFamily } from './pins';
import { fitsArray, WireArray } from './wireArray';

/** What the arrays need of the module that they are in. */
export interface Surroundings {
  readonly design: Design;
  readonly instance: Instance;
  readonly text: ModuleText;
  readonly loops: Loops;
  readonly parameters: Parameters;
  /** Whether a plain node is written inside a loop. */
  readonly isInLoop: (node: ModelNode) => boolean;
  /** The signals of the module's own port, if a plain end is at one. */
  readonly portAt: (end: string) => ChannelSignals | undefined;
  declareSingle(channel: string): ChannelSignals;
  join(from: ChannelSignals, to: ChannelSignals): void;
}

/** The copies of one drawn channel, or of one member of it. */
interface Family {
  readonly drawn: Channel;
  readonly name: string;
  readonly repetition: Repetition;
  readonly wires: Wire[];
  /** Only where some node's loop names it. */
  array?: WireArray;
}

interface Wire {
  readonly plain: Channel;
  readonly source: Source<Channel>;
  /** The channel's indices, and then the member's. */
  readonly at: readonly bigint[];
  readonly layout: Layout;
  readonly family: Family;
}

type Side = 'from' | 'to';

export const prefixOf = (name: string): string => legalIdentifier(`${spellingOf(name)}_`);

export class ChannelArrays {
  /** By plain name, with numbers for subscripts. */
  readonly channels = new Map<string, ChannelSignals>();
  /** By plain end: what a node in a loop connects to, with genvars for subscripts. */
  readonly inLoops = new Map<string, ChannelSignals>();
  private readonly wireAt = new Map<string, Wire>();
  private readonly copies = new Map<Channel, Set<Params>>();
  /** By plain end: the pins whose family has an array of its own. */
  private readonly ownArrays = new Map<string, { readonly pin: Pin; readonly array: WireArray }>();

  constructor(private readonly around: Surroundings) {
    const { design, instance, text } = around;
    const families = this.findFamilies();
    const pinFamilies = pinsOf(design, instance, around.isInLoop);
    const indirect = pinFamilies.filter((family) => !this.connectDirectly(family));
    const withArrays = indirect.filter((family) => this.giveArray(family));
    for (const family of families) for (const wire of family.wires) this.findSignals(wire);
    for (const family of families) this.writeJoins(family);
    for (const family of withArrays) this.writeTieOffs(family);
    text.section();
  }

  private findFamilies(): Family[] {
    const { design, instance, loops } = this.around;
    const byDrawn = new Map<Channel, Map<Repeatable | undefined, Family>>();
    const families: Family[] = [];
    for (const plain of instance.module.channels) {
      const source = sourceOfChannel(instance.expanded, plain);
      const { drawn, indices, member } = source;
      const declared = member && declarationOf(design, instance, plain, member);
      const byMember = getOrCreate(byDrawn, drawn, () => new Map<Repeatable | undefined, Family>());
      const family = getOrCreate(byMember, declared, () => {
        const repetition = declared ? loops.ofMember(declared, loops.of(drawn)) : loops.of(drawn);
        const name = member ? `${drawn.name}:${member.drawnName}` : drawn.name;
        families.push({ drawn, name, repetition, wires: [] });
        return families[families.length - 1];
      });
      const at = [...indices.values(), ...(member?.indices.values() ?? [])];
      const wire = { plain, source, at, layout: design.layouts[mustGet(instance.channels, plain.name)], family };
      family.wires.push(wire);
      getOrCreate(this.copies, drawn, () => new Set<Params>()).add(indices);
      this.wireAt.set(plain.from, wire).set(plain.to, wire);
    }
    return families;
  }

  /** Whether every pin of the family can name its channel's array. If so, that is what they do. */
  private connectDirectly({ node, pins }: PinFamily): boolean {
    const { axes } = this.around.loops.of(node);
    const plans: { pins: Pin[]; family: Family; subscripts: (bigint | string)[] }[] = [];
    for (const same of byPort(pins)) {
      const wires = same.flatMap((pin) => this.wireAt.get(pin.end) ?? []);
      // A port that is open in every copy is tied off at the instance.
      if (wires.length === 0) continue;
      const { family } = wires[0];
      if (wires.length < same.length || wires.some((wire) => wire.family !== family) || !fits(family)) return false;
      const subscripts = family.repetition.axes.flatMap((axis, k) => {
        const values = wires.map(({ at }) => at[k]);
        return subscriptFor(axis, values, axes, same) ?? [];
      });
      if (subscripts.length < family.repetition.axes.length) return false;
      plans.push({ pins: same, family, subscripts });
    }
    for (const plan of plans) {
      const signals = this.arrayOf(plan.family).at(plan.subscripts);
      for (const { end } of plan.pins) this.inLoops.set(end, signals);
    }
    return true;
  }

  private arrayOf(family: Family): WireArray {
    const { name, wires, repetition } = family;
    const prefix = prefixOf(name);
    const remark = prefix === `${name}_` ? undefined : `Channel ${name}`;
    family.array ??= new WireArray(this.around.text, prefix, wires[0].layout, placesOf(wires), repetition.axes, remark);
    return family.array;
  }

  /** Pins of several layouts get none. Each copy then names its own channel, in a branch of its own. */
  private giveArray({ node, name, pins }: PinFamily): boolean {
    const layouts = pins.map(({ layout }) => layout);
    if (!fitsArray(placesOf(pins), layouts)) return false;
    const { axes } = this.around.loops.of(node);
    const array = new WireArray(this.around.text, prefixOf(name), layouts[0], placesOf(pins), axes, `Port ${name}`);
    const genvars = axes.map(({ genvar }) => genvar);
    for (const pin of pins) {
      this.ownArrays.set(pin.end, { pin, array });
      this.inLoops.set(pin.end, array.at([...genvars, ...pin.at.slice(genvars.length)]));
    }
    return true;
  }

  /** What has wires of its own at one end of a wire, outside any loop: a port of the module, or a pin with an array. */
  private signalsAt(wire: Wire, side: Side): ChannelSignals | undefined {
    const own = this.ownArrays.get(wire.plain[side]);
    if (!own) return this.around.portAt(wire.plain[side]);
    return wire.source.indices.size === 0 ? this.asWritten(wire, side, wire.at) : own.array.at(own.pin.at);
  }

  private findSignals(wire: Wire): void {
    const { plain, at, family } = wire;
    const signals = family.array?.at(at) ?? this.signalsAt(wire, 'from') ?? this.signalsAt(wire, 'to');
    this.channels.set(plain.name, signals ?? this.around.declareSingle(plain.name));
  }

  /** Joins a family's channels to those of their ends that have wires of their own. */
  private writeJoins(family: Family): void {
    const { text, loops, portAt } = this.around;
    const { drawn, name, wires, repetition } = family;
    text.section(comment(`Channel ${name}: ${drawn.from} to ${drawn.to}`));
    const copies: WrittenCopy[] = [];
    for (const wire of wires) {
      const { from, to } = wire.plain;
      const middle = family.array?.at(wire.at);
      // The module's ports are single signals, which no loop can reach.
      if (portAt(from) || portAt(to) || repetition.axes.length === 0) {
        this.chain([this.signalsAt(wire, 'from'), middle, this.signalsAt(wire, 'to')]);
        continue;
      }
      const genvars = repetition.axes.map(({ genvar }) => genvar);
      const ofMember = genvars.slice(wire.source.indices.size);
      const stages = [
        this.asWritten(wire, 'from', ofMember),
        family.array?.at(genvars),
        this.asWritten(wire, 'to', ofMember),
      ];
      const lines = text.block(() => this.chain(stages));
      if (lines.length > 0) copies.push({ at: wire.at, lines });
    }
    // Copies of one channel can carry different bundles, if they join nodes that only share a name.
    const hasEveryCopy = new Set(wires.map(({ source }) => source.indices)).size === this.copies.get(drawn)?.size;
    if (copies.length > 0)
      loops.write(spellingOf(name), repetition, copies, hasEveryCopy && copies.length === wires.length);
  }

  private chain(stages: readonly (ChannelSignals | undefined)[]): void {
    const present = stages.filter((stage) => stage !== undefined);
    for (let k = 1; k < present.length; k++) this.around.join(present[k - 1], present[k]);
  }

  /** The pin at one end of a wire, with the subscripts that the drawing gives it and then those of a bundle's member. */
  private asWritten(
    { plain, source }: Wire,
    side: Side,
    ofMember: readonly (bigint | string)[],
  ): ChannelSignals | undefined {
    const own = this.ownArrays.get(plain[side]);
    if (!own) return undefined;
    const { design, instance, parameters } = this.around;
    const { drawn, indices, member } = source;
    const opposite = side === 'from' ? 'to' : 'from';
    const end = parseEnd(design.model, instance.expanded.drawn, drawn[member?.reverse ? opposite : side]);
    const texts = [end?.node, end?.port, end?.member].flatMap((reference) => reference?.subscripts ?? []);
    const { at } = own.pin;
    // A numbered port may be written without a subscript, as `i0`.
    const subscripts = at.slice(0, at.length - ofMember.length).map((value, k) => {
      const written = k < texts.length ? parameters.subscript(parseExpression(texts[k]), indices, value) : undefined;
      return written ?? value;
    });
    return own.array.at([...subscripts, ...ofMember]);
  }

  /** An open input never offers, and an open output is never ready. */
  private writeTieOffs({ node, name, isInput, indices, pins }: PinFamily): void {
    const { text, loops } = this.around;
    const open = pins.filter(({ end }) => !this.wireAt.has(end));
    if (open.length === 0) return;
    const repetition = loops.ofNumbers(indices, loops.of(node));
    const { array } = mustGet(this.ownArrays, open[0].end);
    const { valid, ready, data } = array.at(repetition.axes.map(({ genvar }) => genvar));
    text.section(comment(`Where ${name} is left open, it ${isInput ? 'gets no offer' : 'is never ready'}.`));
    const lines = text.block(() => {
      text.assign(isInput ? valid : ready, "1'b0");
      if (isInput && data) text.assign(data, literal(0n, open[0].layout.width));
    });
    const copies = open.map(({ at }) => ({ at, lines }));
    loops.write(`${spellingOf(name)}_open`, repetition, copies, false);
  }
}

function placesOf(items: readonly { readonly at: readonly bigint[] }[]): (readonly bigint[])[] {
  return items.map(({ at }) => at);
}

const fitting = new WeakMap<Family, boolean>();

function fits(family: Family): boolean {
  const layouts = (): Layout[] => family.wires.map(({ layout }) => layout);
  return getOrCreate(fitting, family, () => fitsArray(placesOf(family.wires), layouts()));
}

/** One of a channel's indices, which has these `values` at these pins, in terms of the indices of the pins' node. */
function subscriptFor(
  wanted: Axis,
  values: readonly bigint[],
  axes: readonly Axis[],
  pins: readonly Pin[],
): bigint | string | undefined {
  const isAlways = (expected: (pin: Pin) => bigint): boolean => pins.every((pin, k) => values[k] === expected(pin));
  const namesake = axes.findIndex(({ index }) => index === wanted.index);
  if (namesake >= 0 && isAlways(({ copy }) => copy[namesake])) return axes[namesake].genvar;
  if (isAlways(() => values[0])) return values[0];
  for (const [k, { genvar }] of axes.entries()) {
    const offset = values[0] - pins[0].copy[k];
    if (!isAlways(({ copy }) => copy[k] + offset)) continue;
    if (offset === 0n) return genvar;
    return offset > 0n ? `${genvar} + ${offset}` : `${genvar} - ${-offset}`;
  }
  return undefined;
}
