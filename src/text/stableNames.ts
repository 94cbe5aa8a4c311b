// Identifiers that stay the same when a model is reordered or extended: each depends only on the names that clash with it.
import { legalIdentifier, Namespace } from './identifiers';

/** Verilator turns the top module's ports into C++, and warns of these. Only they look like `node_field`. */
const CPP_WORDS = new Set(
  `and_eq atomic_cancel atomic_commit atomic_noexcept bit_vector char16_t char32_t const_cast const_iterator
  dynamic_cast not_eq or_eq reinterpret_cast sc_clock sc_in sc_inout sc_out sc_signal sensitive_neg sensitive_pos
  static_assert static_cast thread_local transaction_safe transaction_safe_dynamic type_info uint16_t uint32_t uint8_t
  wchar_t xor_eq`.split(/\s+/),
);

/** Four hexadecimal digits, from FNV-1a. */
function digest(text: string): string {
  let hash = 0x811c9dc5;
  for (let k = 0; k < text.length; k++) hash = Math.imul(hash ^ text.charCodeAt(k), 0x01000193);
  return (((hash >>> 16) ^ hash) & 0xffff).toString(16).padStart(4, '0');
}

/**
 * Gives each key an identifier, whatever the order of the keys. Of several that want the same one, it goes to the key
 * that is spelt just so, and the others get a digest of their own spelling.
 */
export function claimStably(names: Namespace, wanted: ReadonlyMap<string, string>): Map<string, string> {
  const rank = (key: string, name: string): number => (name === key || name === `${key}_` ? 0 : 1);
  const claims = [...wanted].sort((a, b) => rank(...a) - rank(...b) || (a[0] < b[0] ? -1 : 1));
  const given = new Map<string, string>();
  for (const [key, name] of claims) {
    const legal = legalIdentifier(name);
    if (!names.has(legal) && !CPP_WORDS.has(legal)) given.set(key, names.claim(legal));
  }
  for (const [key, name] of claims) {
    if (given.has(key)) continue;
    // A prefix keeps its underscore at the end.
    const tail = name.endsWith('_') ? '_' : '';
    const stem = name.slice(0, name.length - tail.length);
    given.set(key, names.claim(`${stem}_${digest(key)}${tail}`));
  }
  return given;
}

/** For each name or path, what its signals start with, such as `P_ask_`. The underscore makes even a keyword legal. */
export function claimPrefixes(prefixes: Namespace, names: readonly string[]): Map<string, string> {
  return claimStably(prefixes, new Map(names.map((name) => [name, legalIdentifier(`${name}_`)])));
}

/** A signal inside a module would hide an instance of the same name, so that gets a suffix. */
export function claimInstance(names: Namespace, wanted: string, inside: Namespace): string {
  const plain = legalIdentifier(wanted);
  let name = names.has(plain) ? undefined : names.claim(plain);
  while (name === undefined || inside.has(name)) name = names.claim(`${plain}_i`);
  return name;
}
