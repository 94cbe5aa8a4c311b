// The layouts of a version 2 design in RTL. Inference gives each copy of a channel just the bits that its own packets
// need. Here the copies agree on one layout, so that they can be one array, and their modules one module.
import { asDeclared } from '../../compile/asDeclared';
import type { Design } from '../../compile/compile';
import { lower } from '../../compile/lower';
import type { Instance } from '../../compile/network';
import { sourceOfChannel } from '../../elaborate/expansion';
import { rangeOfBits } from '../../expr/integers';
import { Partition } from '../../graph/partition';
import { appendTo, getOrCreate, mustGet } from '../../model/maps';
import { conforms } from '../../packets/declared';
import { layoutOf, type Layout } from '../../packets/layout';
import { uniteTypes, type FieldType, type PacketType } from '../../packets/type';
import { withConversions } from './conversions';

/** A design with the same runs. */
export function laidOutForRtl(compiled: Design): Design {
  if (compiled.model.version === 1) return compiled;
  const whole = asDeclared(compiled);
  const mixed = whole.network.typedPorts.filter(({ channel, type }) => whole.layouts[channel] !== type.layout);
  const design = mixed.length === 0 ? whole : asDeclared(withConversions(compiled, mixed));
  const layouts = sharedLayouts(design);
  if (layouts.every((layout, channel) => layout === design.layouts[channel])) return design;
  return { ...design, layouts, netlist: lower(design.network, design.types, layouts) };
}

/** The channels that are copies of one drawn channel: in the copies of one instance, or in all of a typed module. */
function copiesOfChannels(top: Instance): number[][] {
  const numbers = new Map<object, number>();
  const numberOf = (drawn: object): number => getOrCreate(numbers, drawn, () => numbers.size);
  const copies = new Map<string, number[]>();
  const visit = ({ module, expanded, parts, channels, portTypes }: Instance, drawnPath: string): void => {
    const path = portTypes.size > 0 ? String(numberOf(expanded.drawn)) : drawnPath;
    for (const channel of module.channels) {
      const { drawn, member } = sourceOfChannel(expanded, channel);
      appendTo(copies, `${path} ${numberOf(drawn)} ${member?.drawnName}`, mustGet(channels, channel.name));
    }
    for (const [name, part] of parts) {
      const drawnName = expanded.nodeSources.get(name)?.drawn.name ?? name;
      if (typeof part === 'object') visit(part, `${path}.${drawnName}`);
    }
  };
  visit(top, 'top');
  return [...copies.values()];
}

const fieldsOf = ({ fields }: PacketType): string => JSON.stringify(fields.map(({ name, sort }) => [name, sort]));

/** Channels that must share a layout have the same object for it, so that stands for them here. */
function sharedLayouts({ network, types, layouts, labelCodes }: Design): Layout[] {
  const declared = new Map([...network.declaredTypes.values()].map((type) => [type.layout, type]));
  const carried = unitedBy(layouts, types);
  const families = copiesOfChannels(network.top).map((channels) => [...new Set(channels.map((k) => layouts[k]))]);

  // Copies with other fields are left apart. One that nothing reaches can take any layout.
  const sharing = new Partition<Layout>();
  const placed = new Set<Layout>();
  for (const family of families) {
    const inferred = family.filter((layout) => !declared.has(layout));
    const firsts = new Map<string, Layout>();
    for (const layout of inferred.filter((one) => !mustGet(carried, one).empty))
      sharing.unite(
        getOrCreate(firsts, fieldsOf(mustGet(carried, layout)), () => layout),
        layout,
      );
    const [host] = firsts.values();
    for (const layout of inferred.filter((one) => host && mustGet(carried, one).empty && !placed.has(one))) {
      sharing.unite(host, layout);
      placed.add(layout);
    }
  }

  const leaders = layouts.map((layout) => sharing.leader(layout));
  const united = unitedBy(leaders, types);
  const chosen = new Map<Layout, Layout>();
  for (const family of families) {
    const type = family.map((layout) => declared.get(layout)).find((one) => one !== undefined);
    for (const leader of family.map((layout) => sharing.leader(layout)))
      if (type && !declared.has(leader) && conforms(mustGet(united, leader), type)) chosen.set(leader, type.layout);
  }
  for (const [channel, leader] of leaders.entries())
    if (leader !== layouts[channel]) getOrCreate(chosen, leader, () => layoutOf(mustGet(united, leader), labelCodes));
  return leaders.map((leader) => chosen.get(leader) ?? leader);
}

/** For each layout, all that its channels carry. */
function unitedBy(layouts: readonly Layout[], types: readonly PacketType[]): Map<Layout, PacketType> {
  const members = new Map<Layout, PacketType[]>();
  layouts.forEach((layout, channel) => appendTo(members, layout, types[channel]));
  return new Map([...members].map(([layout, own]) => [layout, uniteTypes(own)]));
}

/**
 * By channel: all that its layout can hold. Logic that is built for these types is right for the real ones too, and does
 * not depend on what reaches one copy.
 */
export function widestTypes({ types, layouts }: Design): PacketType[] {
  const widest = new Map<Layout, PacketType>();
  return layouts.map((layout, channel) => {
    // Logic reads a field by its name, and needs the real type to choose between a number and a label of that name.
    const hasNamesakes = new Set(layout.fields.map(({ name }) => name)).size < layout.fields.length;
    return hasNamesakes ? types[channel] : getOrCreate(widest, layout, () => typeOfLayout(layout));
  });
}

function typeOfLayout(layout: Layout): PacketType {
  const fields = layout.fields.map(({ name, sort, width, signed, codes, presence }): FieldType => {
    const optional = presence !== undefined;
    return sort === 'label'
      ? { name, optional, sort, labels: codes }
      : { name, optional, sort, ...rangeOfBits(width, signed) };
  });
  return { empty: false, fields };
}
