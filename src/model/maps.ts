// Three uses of a map that the language leaves to its callers.

/** The value of a key that the program itself has put there. For a name that a user gave, see `lookUp`. */
export function mustGet<K, V>(map: { get(key: K): V | undefined }, key: K): V {
  const value = map.get(key);
  if (value !== undefined) return value;
  throw new Error(`Internal error: a table has no entry for ${typeof key === 'object' ? 'an object' : String(key)}.`);
}

/** The value of a key, which `create` makes the first time that it is asked for. */
export function getOrCreate<K, V>(
  map: { get(key: K): V | undefined; set(key: K, value: V): unknown },
  key: K,
  create: () => V,
): V {
  const known = map.get(key);
  if (known !== undefined) return known;
  const value = create();
  map.set(key, value);
  return value;
}

/** Adds an item to the list of a key. */
export function appendTo<K, V>(lists: Map<K, V[]>, key: K, item: V): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}
