// The second half of expanding a module: its channels.
import type { Params } from '../expr/bind';
import type { Channel, Model, Module } from '../model/model';
import { grouped } from '../model/names';
import { PropertyError } from '../primitives/properties';
import { memberName, type Source } from './expansion';
import type { Faults } from './faults';
import { MAX_FLAT_CHANNELS, TooLarge } from './limits';
import type { ExpandedNodes } from './nodes';
import { copiesOf, withIndices } from './repeat';
import { terminalFinder, type BundleTerminal, type Terminal } from './terminals';

export class ExpandedChannels {
  /** By plain name, in order. */
  readonly plain = new Map<string, Channel>();
  readonly sources = new Map<string, Source<Channel>>();
  /** With those in the module's instances. */
  flatChannels: number;

  constructor(model: Model, module: Module, scope: Params, nodes: ExpandedNodes, faults: Faults) {
    this.flatChannels = nodes.channelsInInstances;
    for (const drawn of module.channels) {
      faults.guard('channel', drawn, drawn.name, () => {
        const copies = copiesOf(drawn, scope);
        const findFrom = terminalFinder(model, module, nodes, 'from', drawn.from);
        const findTo = terminalFinder(model, module, nodes, 'to', drawn.to);
        for (const { indices, suffix } of copies) {
          const name = drawn.name + suffix;
          faults.guard('channel', drawn, name, () => {
            const own = withIndices(scope, indices);
            const from = findFrom(own);
            const to = findTo(own);
            if (from !== undefined && to !== undefined) this.addCopy(name, from, to, { drawn, indices });
          });
        }
      });
    }
  }

  private addCopy(name: string, from: Terminal, to: Terminal, source: Source<Channel>): void {
    if (typeof from === 'string' && typeof to === 'string') return this.add(name, from, to, source);
    if (typeof from === 'string') throw onlyOneBundle(to as BundleTerminal, from, 'to');
    if (typeof to === 'string') throw onlyOneBundle(from, to, 'from');
    checkBundles(from, to);
    for (const member of from.members) {
      const [sender, receiver] = member.reverse ? [to, from] : [from, to];
      this.add(memberName(name, member), sender.endOf(member), receiver.endOf(member), { ...source, member });
    }
  }

  private add(name: string, from: string, to: string, source: Source<Channel>): void {
    if (this.plain.has(name)) throw new PropertyError(`Two channels are named "${name}".`, { property: 'name' });
    this.flatChannels++;
    if (this.flatChannels > MAX_FLAT_CHANNELS)
      throw new TooLarge(
        `The flattened model has more than ${grouped(MAX_FLAT_CHANNELS)} channels, which is the limit.`,
      );

    const { drawn, member } = source;
    const isAsDrawn = drawn.for === undefined && drawn.if === undefined && from === drawn.from && to === drawn.to;
    if (isAsDrawn) {
      this.plain.set(name, drawn);
      return;
    }
    // What a wire of a whole bundle asserts is about what it sends, and not about what comes back.
    const assert = member?.reverse ? undefined : drawn.assert;
    this.plain.set(name, { name, from, to, ...(assert && { assert }) });
    this.sources.set(name, source);
  }
}

function onlyOneBundle({ text, bundle, members }: BundleTerminal, other: string, property: string): PropertyError {
  const example = members.length > 0 ? ` Pick one member, as in ${memberName(text, members[0])}.` : '';
  return new PropertyError(`${text} carries the bundle "${bundle}", and ${other} does not.${example}`, { property });
}

function checkBundles(from: BundleTerminal, to: BundleTerminal): void {
  if (from.bundle !== to.bundle) {
    const message = `${from.text} carries the bundle "${from.bundle}", but ${to.text} carries "${to.bundle}".`;
    throw new PropertyError(message, { property: 'to' });
  }
  if (!from.sends)
    throw new PropertyError(`${from.text} is an input, so no wire can start there.`, { property: 'from' });
  if (to.sends) throw new PropertyError(`${to.text} is an output, so no wire can end there.`, { property: 'to' });
}
