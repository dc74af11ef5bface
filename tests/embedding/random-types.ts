/** Random types that can cross, each with a maker of random values: the JavaScript one, and the same as Sorrel source. */
import fc from "fast-check";

const INTEGERS = {
  i8: Int8Array,
  i16: Int16Array,
  i32: Int32Array,
  u8: Uint8Array,
  u16: Uint16Array,
  u32: Uint32Array,
  i64: BigInt64Array,
  u64: BigUint64Array,
};
const CHARACTERS = ["a", "Z", "\0", "é", "\ufeff", "€", "😀", "\u{10ffff}"];
const escaped = (text) => [...text].map((char) => `\\u{${char.codePointAt(0).toString(16)}}`).join("");
const listed = (values) => values.map(({ source }) => source).join(", ");
const plain = (values) => values.map(({ js }) => js);

export function randomTypes(seed) {
  const stream = fc.sample(fc.noBias(fc.nat()), { seed, numRuns: 100_000 });
  let drawn = 0;
  const below = (limit) => stream[drawn++ % stream.length] % limit;
  const pick = (items) => items[below(items.length)];
  const several = (least, most, make) => Array.from({ length: least + below(most - least + 1) }, (_, i) => make(i));
  const declarations = [];

  function integer(name = pick(Object.keys(INTEGERS))) {
    const bits = Number(name.slice(1));
    const wrap = (n) => (name[0] === "u" ? BigInt.asUintN(bits, n) : BigInt.asIntN(bits, n));
    const value = () => {
      const n = wrap(pick([-1n, 1n << BigInt(bits - 1), BigInt(below(2 ** 31)) * 0x9e3779b97f4a7c15n]));
      return { js: bits === 64 ? n : Number(n), source: String(n) };
    };
    return { text: name, value, Typed: INTEGERS[name] };
  }

  function float() {
    const isSingle = below(2) === 0;
    const value = () => {
      const n = pick([-0, 0.5, (below(2000) - 1000) / 7]);
      const js = isSingle ? Math.fround(n) : n;
      return { js, source: Object.is(js, -0) ? "-0.0" : js.toFixed(30) };
    };
    return { text: isSingle ? "f32" : "f64", value, Typed: isSingle ? Float32Array : Float64Array };
  }

  const constant = (text, make, spell) => ({ text, value: (_, js = make()) => ({ js, source: spell(js) }) });
  const string = () =>
    constant(
      "str",
      () => several(0, pick([3, 40]), () => pick(pick([["a"], CHARACTERS]))).join(""),
      (js) => `"${escaped(js)}"`,
    );
  const char = () =>
    constant(
      "char",
      () => pick(CHARACTERS),
      (js) => `'${escaped(js)}'`,
    );
  const bool = () => constant("bool", () => below(2) === 0, String);
  const unit = () => ({
    ...constant(
      "()",
      () => undefined,
      () => "()",
    ),
    mayBeUndefined: true,
  });
  const key = () => pick([integer, string, char, bool])();

  /** `size` falls as a value nests, and at 0 it takes whatever ends the recursion. */
  const items = (type, size) => several(0, size > 0 ? 3 : 0, () => type.value(size - 1));
  const distinct = (values) => [...new Map(values.map((value) => [value.js, value])).values()];

  const sequence = (element, text, js, source) => ({
    text,
    value: (size, values = items(element, size)) => ({ js: js(plain(values)), source: source(listed(values)) }),
  });
  const array = (of) =>
    sequence(
      of,
      `[${of.text}]`,
      (all) => of.Typed?.from(all) ?? all,
      (all) => `[${all}]`,
    );
  const list = (of) =>
    sequence(
      of,
      `List<${of.text}>`,
      (all) => all,
      (all) => `List.of(${all})`,
    );
  const set = (_, of = key()) =>
    sequence(
      of,
      `Set<${of.text}>`,
      (all) => new Set(all),
      (all) => `Set.of(${all})`,
    );

  const map = (of, keys = key()) => ({
    text: `[${keys.text}: ${of.text}]`,
    value(size) {
      const entries = distinct(items(keys, size)).map((each) => [each, of.value(size - 1)]);
      const source = entries.map(([a, b]) => `${a.source}: ${b.source}`).join(", ");
      return { js: new Map(entries.map(plain)), source: `[${source || ":"}]` };
    },
  });

  const option = (of) => ({
    text: `Option<${of.text}>`,
    mayBeUndefined: !of.mayBeUndefined,
    value(size) {
      const some = size > 0 && below(4) > 0 ? of.value(size - 1) : undefined;
      const tagged = some ? { tag: "Some", values: [some.js] } : { tag: "None" };
      return { js: of.mayBeUndefined ? tagged : some?.js, source: some ? `Some(${some.source})` : "None" };
    },
  });

  const result = (ok, error) => ({
    text: `Result<${ok.text}, ${error.text}>`,
    value(size) {
      const isOk = below(2) === 0;
      const { js, source } = (isOk ? ok : error).value(size);
      return {
        js: isOk ? { ok: true, value: js } : { ok: false, error: js },
        source: `${isOk ? "Ok" : "Err"}(${source})`,
      };
    },
  });

  function fields(types, isNamed = below(2) === 0) {
    const label = (i, sign) => (isNamed ? `f${i}${sign}` : "");
    return {
      isNamed,
      text: `(${types.map(({ text }, i) => label(i, ": ") + text).join(", ")},)`,
      value(size) {
        const values = types.map((type) => type.value(size));
        const js = isNamed ? Object.fromEntries(values.map((value, i) => [`f${i}`, value.js])) : plain(values);
        return { js, source: `(${values.map(({ source }, i) => label(i, " = ") + source).join(", ")},)` };
      },
    };
  }

  /** A literal has no type of its own, so a function puts it into the union. */
  function union(depth, outer) {
    const members = [
      pick([integer, float])(),
      pick([string, char])(),
      bool(),
      map(anyType(depth, outer)),
      record(depth, outer),
    ].filter((_, i) => i < 2 || below(2) === 0);
    const text = members.map((member) => member.text).join(" | ");
    const start = declarations.length;
    members.forEach((member, i) => declarations.push(`fn member${start + i}(x: ${member.text}) -> ${text} { x }`));
    const value = (size, i = below(members.length), { js, source } = members[i].value(size)) => ({
      js,
      source: `member${start + i}(${source})`,
    });
    return { text: `(${text})`, value };
  }

  function record(depth, outer) {
    const index = declarations.push("") - 1;
    const self = {
      text: `R${index}`,
      value: (size, { js, source } = body.value(size)) => ({ js, source: `R${index}${source}` }),
    };
    const body = fields(several(1, 3, () => anyType(depth, [...outer, self])));
    declarations[index] = `pub record R${index}${body.text}`;
    return self;
  }

  function enumeration(depth, outer) {
    const index = declarations.push("") - 1;
    const self = {
      text: `E${index}`,
      value(size) {
        const at = size > 0 ? below(variants.length) : 0;
        const [tag, held] = [`V${at}`, variants[at]?.value(size - 1)];
        const js = !held ? { tag } : variants[at].isNamed ? { tag, ...held.js } : { tag, values: held.js };
        return { js: variants.some(Boolean) ? js : tag, source: `E${index}.${tag}${held?.source ?? ""}` };
      },
    };
    const part = () => (below(3) === 0 ? pick([...outer, self]) : anyType(depth, [...outer, self]));
    const variants = several(1, 4, (i) => (i === 0 || below(4) === 0 ? undefined : fields(several(1, 3, part))));
    declarations[index] = `pub enum E${index} { ${variants.map((each, i) => `V${i}${each?.text ?? ""}`).join(", ")} }`;
    return self;
  }

  /** `outer` holds the declared types around this one, which it may mention again inside something that can be empty. */
  function anyType(depth, outer = []) {
    if (outer.length > 0 && below(5) === 0) return pick([array, list, map, option])(pick(outer));
    if (depth === 0) return pick([integer, integer, float, string, char, bool, unit])();
    const inner = () => anyType(below(depth), outer);
    return pick([
      () => pick([array, array, list, set, map, option, option])(inner()),
      () => pick([array, option])(inner()),
      () => result(inner(), inner()),
      () => fields(several(1, 3, inner)),
      () => pick([record, enumeration])(depth - 1, outer),
      () => pick([enumeration, union])(depth - 1, outer),
    ])();
  }

  /** A copy of the value with some part replaced by what no type accepts. */
  function spoil(value) {
    const keys = Array.isArray(value) || value?.constructor === Object ? Object.keys(value) : [];
    if (keys.length === 0) return Symbol("wrong");
    const chosen = pick(keys);
    return Object.assign(Array.isArray(value) ? [] : {}, value, { [chosen]: spoil(value[chosen]) });
  }

  return { declarations, anyType, spoil };
}
