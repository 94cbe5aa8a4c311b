// A result shown on the diagram. It is given by paths, so it can be followed into any instance.
import { create } from 'zustand';
import { getOrCreate } from '../../model/maps';
import { namesOnSheet, type ItemKind } from './copies';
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
  /** Queues by path, with the slots in them that are meant. */
  readonly slots?: readonly (readonly [queue: string, slot: number])[];
}

export type Glow = 'lit' | 'strong';

/** The spotlight by the names on the sheet. What lies deeper lights the instance that holds it. */
interface Lit {
  readonly channels: ReadonlyMap<string, Glow>;
  readonly nodes: ReadonlyMap<string, Glow>;
  readonly callouts: readonly (Callout & { readonly inside: boolean })[];
  /** As `queue.slot`, with the name of the queue's copy. */
  readonly slots: ReadonlySet<string>;
}

export const useSpotlight = create<{ spotlight?: Spotlight; lit?: Lit }>(() => ({}));

function litIn(instance: string, { channels, nodes, strong, callouts = [], slots = [] }: Spotlight): Lit {
  const prefix = instance === '' ? '' : `${instance}.`;
  const partsOf = (path: string): string[] => (path.startsWith(prefix) ? path.slice(prefix.length).split('.') : []);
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
      return [{ ...rest, inside, [kind]: shownAs(kind, name).at(0) }];
    }),
  };
}

export function setSpotlight(spotlight: Spotlight | undefined): void {
  const { instance } = useDocument.getState().location;
  useSpotlight.setState({
    spotlight,
    lit: spotlight && instance !== undefined ? litIn(instance, spotlight) : undefined,
  });
}

export function startSpotlight(): void {
  onCopiesRedrawn(() => setSpotlight(useSpotlight.getState().spotlight));
  useDocument.subscribe((now, before) => {
    if (now.origin !== before.origin) setSpotlight(undefined);
    else if (now.location !== before.location) setSpotlight(useSpotlight.getState().spotlight);
  });
}
