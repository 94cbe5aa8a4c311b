// A result shown on the diagram. It is given by paths, so it can be followed into any instance.
import { create } from 'zustand';
import { findCopy } from '../../drawing/copies';
import { getOrCreate } from '../../model/maps';
import { chooseIndices, itemsOf, namesOnSheet, siteOnShow, type ItemKind } from './copies';
import { useDocument } from './document';
import { onCopiesRedrawn } from './sheet';

export interface Callout {
  /** The path of the node, or else of the channel, that it stands beside. */
  readonly node?: string;
  readonly channel?: string;
  readonly text: string;
  /** Its number in a list that goes with it. */
  readonly number?: number;
}

export interface Spotlight {
  readonly channels: Iterable<string>;
  readonly nodes: Iterable<string>;
  /** The channels and nodes that matter most, such as a ring. */
  readonly strong?: { readonly channels: Iterable<string>; readonly nodes: Iterable<string> };
  readonly callouts?: readonly Callout[];
  /** The path of the channel that was asked about. Its copy stays on show. */
  readonly asked?: string;
  /** Queues by path, with the slots in them that are meant. */
  readonly slots?: readonly (readonly [queue: string, slot: number])[];
}

export type Glow = 'lit' | 'strong';

export interface LitCallout extends Callout {
  readonly inside: boolean;
  /** The copy that it speaks of, or of the instance that holds that, as in `arb[1]`. */
  readonly copy: string;
}

/** The spotlight by the names on the sheet. What lies deeper lights the instance that holds it. */
interface Lit {
  readonly channels: ReadonlyMap<string, Glow>;
  readonly nodes: ReadonlyMap<string, Glow>;
  readonly callouts: readonly LitCallout[];
  /** As `queue.slot`, with the name of the queue's copy. */
  readonly slots: ReadonlySet<string>;
}

export const useSpotlight = create<{ spotlight?: Spotlight; lit?: Lit }>(() => ({}));

/** The parts of a path from that instance down. None if it lies elsewhere. */
function partsWithin(instance: string, path: string): string[] {
  const prefix = instance === '' ? '' : `${instance}.`;
  return path.startsWith(prefix) ? path.slice(prefix.length).split('.') : [];
}

function litIn(instance: string, { channels, nodes, strong, callouts = [], slots = [] }: Spotlight): Lit {
  const partsOf = (path: string): string[] => partsWithin(instance, path);
  const lit = { channels: new Map<string, Glow>(), nodes: new Map<string, Glow>() };
  // Many paths begin alike.
  const known = new Map<string, string[]>();
  const shownAs = (kind: ItemKind, name: string): string[] =>
    getOrCreate(known, `${kind} ${name}`, () => namesOnSheet(kind, name));
  const light = (paths: Iterable<string>, kind: ItemKind, glow: Glow): void => {
    for (const path of paths) {
      const [name, ...deeper] = partsOf(path);
      if (name === undefined) continue;
      const target = deeper.length > 0 ? 'node' : kind;
      for (const shown of shownAs(target, name)) lit[`${target}s`].set(shown, glow);
    }
  };
  light(channels, 'channel', 'lit');
  light(nodes, 'node', 'lit');
  if (strong) {
    light(strong.channels, 'channel', 'strong');
    light(strong.nodes, 'node', 'strong');
  }
  return {
    ...lit,
    slots: new Set(slots.map(([queue, slot]) => [...partsOf(queue), slot].join('.'))),
    callouts: callouts.flatMap(({ node, channel = '', ...rest }) => {
      const [name, ...deeper] = partsOf(node ?? channel);
      const inside = deeper.length > 0;
      if (name === undefined) return [];
      const kind = inside || node !== undefined ? 'node' : 'channel';
      return [{ ...rest, inside, copy: name, [kind]: shownAs(kind, name).at(0) }];
    }),
  };
}

/** Chooses the value of each index on which all that the callouts speak of agrees. */
function chooseCopiesOf({ callouts = [], asked }: Spotlight): void {
  const { model, location } = useDocument.getState();
  if (model.version === 1 || location.instance === undefined) return;
  const { module, scope } = siteOnShow();
  const values = new Map<string, Set<bigint>>();
  const subjects: Pick<Callout, 'node' | 'channel'>[] = [...callouts, { channel: asked }];
  for (const { node, channel = '' } of subjects) {
    const [name, ...deeper] = partsWithin(location.instance, node ?? channel);
    if (!name) continue;
    const kind = deeper.length > 0 || node !== undefined ? 'node' : 'channel';
    const indices = findCopy(itemsOf(module, kind), name, scope)?.indices ?? [];
    for (const [index, value] of indices) getOrCreate(values, index, () => new Set()).add(value);
  }
  const agreed = [...values].filter(([, own]) => own.size === 1);
  chooseIndices(new Map(agreed.map(([index, [value]]) => [index, value])));
}

export function setSpotlight(spotlight: Spotlight | undefined): void {
  if (spotlight) chooseCopiesOf(spotlight);
  showOnSheet(spotlight);
}

function showOnSheet(spotlight: Spotlight | undefined): void {
  const { instance } = useDocument.getState().location;
  useSpotlight.setState({
    spotlight,
    lit: spotlight && instance !== undefined ? litIn(instance, spotlight) : undefined,
  });
}

export function startSpotlight(): void {
  onCopiesRedrawn(() => showOnSheet(useSpotlight.getState().spotlight));
  useDocument.subscribe((now, before) => {
    if (now.origin !== before.origin) setSpotlight(undefined);
    else if (now.location !== before.location) setSpotlight(useSpotlight.getState().spotlight);
  });
}
