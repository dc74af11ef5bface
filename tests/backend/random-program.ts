/** Random IR text over random types. It logs a digest of the values that it builds, shares, updates and drops. */
import { chooser } from "../runtime/support.ts";

const SCALARS = ["i8", "u8", "i16", "u16", "i32", "u32", "i64", "f32", "f64", "bool"].map((name) => ({ name }));
const scalar = (name) => SCALARS.find((type) => type.name === name);
const [I32, I64, BOOL] = ["i32", "i64", "bool"].map(scalar);
const CLOSURE = { name: "fn(i64) -> (i64)", isClosure: true };

/** Writes one function. `pool` holds the values in scope. */
class Writer {
  lines = [];
  pool = [];
  count = 0;

  value(type, operation) {
    const [value] = this.values([type], operation);
    return value;
  }

  values(types, operation) {
    const values = types.map((type) => this.fresh(type));
    this.lines.push(`${values.map(declare).join(", ")} = ${operation}`);
    return values;
  }

  fresh(type) {
    const name = `x${this.count++}`;
    return { type, toString: () => name };
  }

  int(number, type = I32) {
    return this.value(type, `const ${number}`);
  }

  /** Each of `arms` writes a branch of a switch and gives its values, of `types`. */
  choose(subject, types, arms) {
    const label = `b${this.count++}`;
    const cases = arms.slice(0, -1).map((_, i) => `${i}: ${label}_${i}`);
    this.lines.push(`switch ${subject}, [${cases.join(", ")}], ${label}_${arms.length - 1}`);
    arms.forEach((arm, i) => {
      const outer = [...this.pool];
      this.lines.push(`${label}_${i}:`);
      const results = arm();
      this.lines.push(`jump ${label}(${results.join(", ")})`);
      this.pool = outer;
    });
    const merged = types.map((type) => this.fresh(type));
    this.lines.push(`${label}(${merged.map(declare).join(", ")}):`);
    return merged;
  }

  /** Runs `body(index, ...state)` `times` times. */
  repeat(times, initial, body) {
    const label = `b${this.count++}`;
    const [index, ...state] = [I32, ...initial.map((value) => value.type)].map((type) => this.fresh(type));
    const outer = [...this.pool];
    this.lines.push(`jump ${label}(${[this.int(0), ...initial].join(", ")})`);
    this.lines.push(`${label}(${[index, ...state].map(declare).join(", ")}):`);
    this.lines.push(
      `branch ${this.value(BOOL, `lt ${index}, ${times}`)}, ${label}_body, ${label}_end`,
      `${label}_body:`,
    );
    const next = body(index, ...state);
    this.lines.push(`jump ${label}(${[this.value(I32, `add ${index}, ${this.int(1)}`), ...next].join(", ")})`);
    this.lines.push(`${label}_end:`);
    this.pool = outer;
    return state;
  }
}

const declare = (value) => `${value}: ${value.type.name}`;

export function randomProgram(seed) {
  const { below, pick } = chooser(seed);
  const types = [...SCALARS, CLOSURE];
  const intern = (type) => types.find((each) => each.name === type.name) ?? types[types.push(type) - 1];
  const arrayOf = (element) => intern({ name: `[${element.name}]`, element });
  const refTo = (content) => intern({ name: `ref ${content.name}`, content });
  const compound = () => pick(types.slice(SCALARS.length));
  const anyType = () => (below(3) ? compound() : pick(SCALARS));

  for (let n = 0; n < 6; n++) {
    const type = { name: `T${n}`, variants: [] };
    // The first variant never mentions its own type, so that a value can always be built.
    const field = (variant) => (variant > 0 && below(3) === 0 ? pick([() => type, () => arrayOf(type)])() : simple());
    const earlier = [...types];
    const simple = () => (below(2) ? pick(earlier.slice(SCALARS.length)) : pick(SCALARS));
    type.variants = Array.from({ length: 1 + below(4) }, (_, v) =>
      Array.from({ length: pick([0, 0, 1, 2, 3]) }, () => field(v)),
    );
    types.push(type);
    if (below(2)) arrayOf(anyType());
    if (below(6) === 0) refTo(anyType());
  }

  const functions = [];
  function define(name, paramTypes, result, body) {
    const w = new Writer();
    const params = paramTypes.map((type) => w.fresh(type));
    const returned = body(w, ...params);
    functions.push(
      `fn ${name}(${params.map(declare).join(", ")}) -> ${result.name} {\n${w.lines.join("\n")}\nreturn ${returned}\n}`,
    );
  }

  const digest = (w, value, hash) => w.value(I64, `call digest${types.indexOf(value.type)}(${value}, ${hash})`);
  const fieldsOf = (w, value, v) => value.type.variants[v].map((type, i) => w.value(type, `field ${v}.${i} ${value}`));
  const match = (w, value, results, arm) =>
    w.choose(
      w.value(I32, `tag ${value}`),
      results,
      value.type.variants.map((_, v) => () => arm(v, fieldsOf(w, value, v))),
    );

  types.forEach((type, n) =>
    define(`digest${n}`, [type, I64], I64, (w, value, start) => {
      const mix = (hash, part) =>
        w.value(I64, `add ${w.value(I64, `mul ${hash}, ${w.int(31, I64)}`)}, ${w.value(I64, `convert ${part}`)}`);
      if (type.isClosure) return w.value(I64, `call_closure ${value}, ${start}`);
      if (type.content) return digest(w, w.value(type.content, `ref_get ${value}`), start);
      if (type.element) {
        const length = w.value(I32, `array_len ${value}`);
        return w.repeat(length, [mix(start, length)], (i, hash) => [
          digest(w, w.value(type.element, `array_get ${value}, ${i}`), hash),
        ])[0];
      }
      if (!type.variants) return mix(start, value);
      return match(w, value, [I64], (v, fields) => [
        fields.reduce((hash, field) => digest(w, field, hash), mix(start, w.int(v))),
      ])[0];
    }),
  );

  function obtain(w, type, depth = 2) {
    const existing = w.pool.filter((value) => value.type === type);
    if (existing.length > 0 && below(3)) {
      const value = pick(existing);
      // Forgetting a value makes this its last use, where it may be unique.
      if (below(2)) w.pool = w.pool.filter((other) => other !== value);
      return value;
    }
    const some = (count, part) => Array.from({ length: depth > 0 ? count : 0 }, () => obtain(w, part(), depth - 1));
    if (type.isClosure) {
      const captures = some(below(3), anyType);
      const name = `lambda${functions.length}`;
      define(name, [...captures.map((value) => value.type), I64], I64, (inner, ...params) =>
        params.slice(0, -1).reduce((hash, value) => digest(inner, value, hash), params.at(-1)),
      );
      return w.value(type, `closure ${name}(${captures.join(", ")})`);
    }
    if (type.content) return w.value(type, `ref_new ${obtain(w, type.content, depth - 1)}`);
    if (type.element && SCALARS.includes(type.element) && below(2)) return w.value(type, "const_array [1, 0, 1]");
    if (type.element) return w.value(type, `array_new(${some(below(4), () => type.element).join(", ")})`);
    if (type === BOOL) return w.int(below(2), BOOL);
    if (!type.variants) return w.value(type, `convert ${w.int(below(70000) - 35000)}`);
    const v = depth > 0 ? below(type.variants.length) : 0;
    return w.value(type, `make ${v}(${type.variants[v].map((field) => obtain(w, field, depth - 1)).join(", ")})`);
  }

  /** A value like this one, with some part changed. */
  function update(w, value, depth = 2) {
    const { type } = value;
    if (depth === 0 || !(type.variants || type.element)) return obtain(w, type, 1);
    if (type.variants) {
      return match(w, value, [type], (v, fields) => {
        const changed = fields.map((field) => (below(2) ? field : update(w, field, depth - 1)));
        const target = below(type.variants.length);
        const shuffled = type.variants[target].map(
          (wanted) => pick(fields.filter((field) => field.type === wanted)) ?? obtain(w, wanted, 1),
        );
        return [
          w.value(type, below(3) ? `make ${v}(${changed.join(", ")})` : `make ${target}(${shuffled.join(", ")})`),
        ];
      })[0];
    }
    const length = w.value(I32, `array_len ${value}`);
    const index = w.value(I32, `div ${length}, ${w.int(2)}`);
    const push = () => w.value(type, `array_push ${value}, ${obtain(w, type.element, 1)}`);
    const change = pick([
      push,
      () => w.value(type, `array_set ${value}, ${index}, ${obtain(w, type.element, 1)}`),
      () => w.values([type, type.element], `array_pop ${value}`)[0],
      () => w.value(type, `array_truncate ${value}, ${index}`),
      () => w.value(type, `array_reserve ${value}, ${w.int(below(80))}`),
      () => w.value(type, `array_append ${obtain(w, type, 1)}, ${value}, ${index}, ${length}`),
      () => {
        const [holed, element] = w.values([type, type.element], `array_take ${value}, ${index}`);
        return w.value(type, `array_put ${holed}, ${index}, ${update(w, element, depth - 1)}`);
      },
    ]);
    return w.choose(length, [type], [() => [push()], () => [change()]])[0];
  }

  define("main", [], I32, (w) => {
    const log = (value) => w.lines.push(`call_import log(${digest(w, value, w.int(0, I64))})`);
    for (let step = 0; step < 10; step++) {
      const type = compound();
      const pair = [obtain(w, type), obtain(w, type)];
      const [a, b] = w.repeat(w.int(below(5)), pair, (_, x, y) => (below(2) ? [update(w, x), y] : [y, update(w, x)]));
      w.pool.push(a, b);
      if (below(2)) log(a);
    }
    w.pool.forEach(log);
    return w.int(0);
  });

  const variant = (fields, v) => `V${v}${fields.length > 0 ? `(${fields.map((field) => field.name).join(", ")})` : ""}`;
  const declarations = types
    .filter((type) => type.variants)
    .map((type) => `type ${type.name} = ${type.variants.map(variant).join(" | ")}`);
  return [...declarations, "import log = env.log(value i64)", "main main", ...functions].join("\n");
}
