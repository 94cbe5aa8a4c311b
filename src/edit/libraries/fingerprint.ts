// A short text that tells whether a module is still what it was. Files keep these, so the method must never change.
import { canonical, DEFAULTS, defaultsOfKind, own, without, withoutDefaults, type Fields } from '../../diff/plain';
import { withoutMarks } from '../../elaborate/twins';
import { getOrCreate } from '../../model/maps';
import { findModule, isInstance, type BundleMember, type Model, type Module } from '../../model/model';
import { moduleNamed } from '../change';

const DRAWING_KEYS = ['at', 'rotate', 'flip', 'side', 'unfolded', 'via'];

/** Two 32-bit hashes in the manner of FNV-1a, with different multipliers. */
function hash(value: unknown): string {
  const text = canonical(value);
  return [0x01000193, 0x5bd1e995]
    .map((multiplier) => {
      let state = 0x811c9dc5;
      for (let k = 0; k < text.length; k++) {
        state = Math.imul(state ^ text.charCodeAt(k), multiplier);
        state ^= state >>> 15;
      }
      return (state >>> 0).toString(16).padStart(8, '0');
    })
    .join('');
}

/** Types and bundles count by what they say, and modules by their names in the library, so renaming those is no edit. */
function resolved(model: Model, item: Fields): Fields {
  const type = own(model.types, String(item.type)) as object | undefined;
  const members = own(model.bundles, String(item.bundle)) as readonly BundleMember[] | undefined;
  const inner = isInstance({ kind: String(item.kind) }) ? findModule(model, item.module) : undefined;
  return {
    ...item,
    ...(type && { type: Object.entries(type) }),
    ...(members && {
      bundle: members.map((member) => resolved(model, { ...withoutDefaults(member, DEFAULTS.member) })),
    }),
    ...(inner?.origin && { module: inner.origin.module }),
  };
}

function compute(model: Model, module: Module): string {
  const items = [
    ...module.nodes.map((node): Fields => withoutDefaults(node, defaultsOfKind(node.kind))),
    ...module.channels.map((channel): Fields => ({ ...withoutDefaults(channel, DEFAULTS.channel) })),
  ];
  const rest = without(module, ['name', 'origin', 'nodes', 'channels', 'params', 'description', 'notes', 'frames']);
  const circuit = [module.params ?? {}, items.map((item) => resolved(model, without(item, DRAWING_KEYS))), rest];
  const places = items.map((item) => Object.fromEntries(DRAWING_KEYS.map((key) => [key, item[key]])));
  const drawing = [places, module.description ?? '', module.notes ?? [], module.frames ?? []];
  return `${hash(circuit)}-${hash(drawing).slice(0, 8)}`;
}

const known = new WeakMap<Model, Map<string, string>>();

/** That of its circuit, a hyphen, and that of its drawing and texts. The modules that it uses have their own. */
export function fingerprintOf(model: Model, module: string): string {
  const plain = withoutMarks(model);
  const byName = getOrCreate(known, model, () => new Map<string, string>());
  return getOrCreate(byName, module, () => compute(plain, moduleNamed(plain, module)));
}

/** That of all that decides a model's runs, but for its scenario. Modules that the top one does not use are left out. */
export function circuitFingerprint(model: Model): string {
  const used = new Set<unknown>([model.top]);
  const circuits: string[] = [];
  for (const name of used) {
    const module = findModule(model, name);
    if (!module) continue;
    circuits.push(fingerprintOf(model, module.name).split('-')[0]);
    for (const node of module.nodes) if (isInstance(node)) used.add(node.module);
  }
  return hash([circuits, model.constants ?? {}, model.clocks ?? []]);
}

export function differenceOf(a: string, b: string): 'circuit' | 'drawing' | undefined {
  if (a === b) return undefined;
  return a.split('-')[0] === b.split('-')[0] ? 'drawing' : 'circuit';
}
