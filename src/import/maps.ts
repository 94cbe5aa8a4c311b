/** The value of a key that the importer itself put there. A miss is a bug, and no fault of the file. */
export function entryOf<Key, Value>(map: { get(key: Key): Value | undefined }, key: Key): Value {
  const value = map.get(key);
  if (value === undefined)
    throw new Error(`The importer has lost track of ${typeof key === 'string' ? `"${key}"` : 'a part'}.`);
  return value;
}
