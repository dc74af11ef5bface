/** Caches a function of one declaration in a side table, so each fact is worked out when first needed, and once. */
export function memoize<Key extends object, Result>(compute: (key: Key) => Result): (key: Key) => Result {
  const table = new WeakMap<Key, Result>();
  return (key) => {
    const known = table.get(key);
    if (known !== undefined || table.has(key)) return known as Result;
    const result = compute(key);
    table.set(key, result);
    return result;
  };
}

/** Adds `value` to the list that `lists` holds for `key`. */
export function append<Key, Value>(lists: Map<Key, Value[]>, key: Key, value: Value): void {
  const list = lists.get(key);
  if (list) list.push(value);
  else lists.set(key, [value]);
}
