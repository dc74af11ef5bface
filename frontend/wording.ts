/** Small pieces of English that diagnostics share. */

export function count(amount: number, noun: string): string {
  return `${amount} ${noun}${amount === 1 ? "" : "s"}`;
}

/** "`a`, `b` and `c`" */
export function quotedList(names: readonly string[], conjunction = "and"): string {
  const quoted = names.map((name) => `\`${name}\``);
  return quoted.length < 2 ? quoted.join("") : `${quoted.slice(0, -1).join(", ")} ${conjunction} ${quoted.at(-1)}`;
}

/** What JavaScript and Rust programmers tend to type, and what Sorrel has instead. */
const HABITS = new Map([
  ["null", "there is no null: use `None` of an `Option`"],
  ["undefined", "there is no undefined: use `None` of an `Option`"],
  ["True", "write `true`"],
  ["False", "write `false`"],
  ["this", "a method takes `self` as its first parameter"],
  ["console", "print with `println(…)`"],
  ["Math", "these are methods of numbers: `x.sqrt()`, `x.abs()`, `f64.PI`"],
  ["length", "use `len()`"],
  ["size", "use `len()`"],
  ["toString", "use `show()`"],
  ["to_string", "use `show()`"],
  ["includes", "use `contains(…)`"],
  ["has", "use `contains(…)`"],
  ["delete", "use `remove(…)`"],
  ["substring", "use `slice(from, to)`"],
  ["unwrap_or_else", "use `unwrap_or(…)`, which evaluates its argument only if it is needed"],
  ["is_whitespace", "use `is_space()`"],
  ["clone", "every type is a value, so `let b = a` is already an independent copy"],
  ["collect", "use `to_array()`, `to_list()`, `to_set()` or `to_map()`"],
  ["and_then", "use `flat_map(…)`"],
  ["forEach", "use a `for` loop"],
  ["string", "text is `str`"],
  ["String", "text is `str`"],
  ["number", "choose a number type, such as `i32` or `f64`"],
  ["int", "choose an integer type, such as `i32`"],
  ["float", "use `f64` or `f32`"],
  ["usize", "lengths and indices are `i32`"],
  ["boolean", "use `bool`"],
  ["void", "the unit type is `()`"],
  ["Vec", "an array is `[T]`"],
  ["HashMap", "a map is `[K: V]`"],
]);

/** Comparing two names takes quadratic time. */
const LONGEST_MISSPELLING = 200;

/** A hint for a name that was not found: a habit from another language, or the nearest of `known`. */
export function suggest(wanted: string, known: Iterable<string>): string | undefined {
  const habit = HABITS.get(wanted);
  if (habit || wanted.length > LONGEST_MISSPELLING) return habit;
  let best: string | undefined;
  let bestDistance = Math.min(Math.floor(wanted.length / 3), 3) + 1;
  for (const name of known) {
    if (name === wanted || Math.abs(name.length - wanted.length) >= bestDistance) continue;
    const distance = editDistance(wanted.toLowerCase(), name.toLowerCase());
    if (distance < bestDistance) [best, bestDistance] = [name, distance];
  }
  return best && `did you mean \`${best}\`?`;
}

/** Swapping two neighbours counts as one edit. */
function editDistance(a: string, b: string): number {
  let older: number[] = [];
  let previous = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(previous[j] + 1, row[j - 1] + 1, previous[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) row[j] = Math.min(row[j], older[j - 2] + 1);
    }
    [older, previous] = [previous, row];
  }
  return previous[b.length];
}
