// Which bundle some ports become: the one that their wires lead to, an equal one, or a new one.
import { unmarked } from '../../elaborate/twins';
import { getOrCreate, mustGet } from '../../model/maps';
import type { BundleMember, Model, ModelNode } from '../../model/model';
import { patch } from '../change';
import { substituteInText } from '../formulas';
import { indicesOf } from '../ranges';
import { portAtEnd } from './bundleEnds';
import { splitNames } from './stems';

export type Direction = 'input' | 'output';

export interface BundleChoice {
  /** Missing if no declared bundle fits. */
  readonly bundle?: string;
  /** In the order of the ports. */
  readonly members: readonly BundleMember[];
  readonly direction: Direction;
}

/** Ports with such names answer others, so they do not set a new bundle's direction. */
const ANSWERS = /credit|back|ack$|grant|re?sp|reply/i;

const directionOf = ({ kind }: ModelNode): Direction => (kind === 'input' ? 'input' : 'output');

/** The ports come without the `for` and `if` that the bundle port itself will have. */
export function chooseBundle(model: Model, module: string, ports: readonly ModelNode[]): BundleChoice {
  const names = ports.map(({ name }) => unmarked(name));
  const own = splitNames(names)?.own ?? names;
  const namings = [
    ...wiredNames(model, module, ports),
    ...Object.keys(model.bundles ?? {}).flatMap((bundle) => [own, names].map((each) => ({ bundle, names: each }))),
  ];
  for (const { bundle, names: memberNames } of namings) {
    for (const direction of ['input', 'output'] as const) {
      const members = membersFor(ports, memberNames, direction);
      if (areEqual(members, model.bundles?.[bundle] ?? [])) return { bundle, members, direction };
    }
  }
  const direction = usualDirection(ports);
  return { members: membersFor(ports, own, direction), direction };
}

function usualDirection(ports: readonly ModelNode[]): Direction {
  const leading = ports.filter(({ name }) => !ANSWERS.test(name));
  return directionOf(leading.find(({ type }) => type) ?? leading[0] ?? ports[0]);
}

function membersFor(ports: readonly ModelNode[], names: readonly string[], direction: Direction): BundleMember[] {
  return ports.map((port, k) =>
    patch<BundleMember>(
      { name: names[k] },
      {
        type: typeof port.type === 'string' && port.type !== '' ? port.type : undefined,
        for: port.for,
        if: port.if,
        reverse: directionOf(port) === direction ? undefined : true,
      },
    ),
  );
}

/** Neither the order of the members counts, nor what their indices are called. */
function areEqual(a: readonly BundleMember[], b: readonly BundleMember[]): boolean {
  const keyOf = (member: BundleMember): string => {
    const indices = indicesOf(member);
    const numbered = (text = ''): string =>
      substituteInText(text, (name) => (indices.includes(name) ? `_${indices.indexOf(name)}` : undefined)).replace(
        /\s/g,
        '',
      );
    return JSON.stringify([
      member.name,
      member.type ?? '',
      member.reverse ?? false,
      numbered(member.for),
      numbered(member.if),
    ]);
  };
  return a.map(keyOf).sort().join() === b.map(keyOf).sort().join();
}

/** For each bundle that all the ports are wired to: the member that each one meets. */
function wiredNames(model: Model, module: string, ports: readonly ModelNode[]): { bundle: string; names: string[] }[] {
  const met = new Map<string, Map<string, string>>();
  for (const host of model.modules) {
    for (const { from, to } of host.channels) {
      if (!from.includes(':') && !to.includes(':')) continue;
      const ends = [from, to].map((text) => portAtEnd(model, host, text));
      const near = ends.find((found) => found?.owner === module && ports.some(({ name }) => name === found.port.name));
      const far = ends.find((found) => found?.end.member);
      if (!near || !far?.end.member) continue;
      const members = getOrCreate(met, String(far.port.bundle), () => new Map<string, string>());
      members.set(near.port.name, far.end.member.name);
    }
  }
  return [...met]
    .filter(([, members]) => members.size === ports.length)
    .map(([bundle, members]) => ({ bundle, names: ports.map(({ name }) => mustGet(members, name)) }));
}
