/** The types of random programs. Two are equal when their `text` is. */

const scalar = (kind) => (text) => ({ kind, text });
export const INTEGERS = ["i32", "u8", "i64", "u32", "i8", "i16", "u16", "u64"].map(scalar("integer"));
export const FLOATS = ["f64", "f32"].map(scalar("float"));
export const [I32] = INTEGERS;
export const BOOL = scalar("bool")("bool");
export const STR = scalar("str")("str");
const SHOWN = scalar("dyn")("dyn Show");
const UNION = { kind: "union", text: "(i32 | str | [u8])", members: [I32, STR, arrayOf(INTEGERS[1])] };

export function arrayOf(element) {
  return { kind: "array", text: `[${element.text}]`, element };
}

const variant = (name, types) => ({ name, fields: types.map((type, index) => ({ name: String(index), type })) });

export function optionOf(inner) {
  return {
    kind: "enum",
    text: `Option<${inner.text}>`,
    inner,
    variants: [variant("None", []), variant("Some", [inner])],
  };
}

function listOf(element) {
  const list = { kind: "enum", text: `List<${element.text}>`, variants: [] };
  list.variants.push(variant("Nil", []), variant("::", [element, list]));
  return list;
}

function tupleOf(types) {
  return { kind: "record", text: `(${types.map(({ text }) => text).join(", ")})`, variants: [variant("", types)] };
}

function boxOf(inner) {
  return {
    kind: "record",
    text: `Box<${inner.text}>`,
    variants: [
      {
        name: "Box",
        fields: [
          { name: "item", type: inner },
          { name: "label", type: STR },
        ],
      },
    ],
  };
}

export function functionOf(param, result) {
  return { kind: "function", text: `((${param.text}) -> ${result.text})`, param, result };
}

function holds(type, kinds, seen = new Set()) {
  if (seen.has(type)) return false;
  const parts = [
    type.element,
    type.content,
    ...(type.variants ?? []).flatMap(({ fields }) => fields.map((field) => field.type)),
  ];
  return kinds.includes(type.kind) || parts.some((part) => part && holds(part, kinds, seen.add(type)));
}

export const canShow = (type) => !holds(type, ["function"]);
export const canCompare = (type) => !holds(type, ["function", "dyn"]);

export function randomType(c, declared, depth = 2) {
  const inner = () => randomType(c, declared, depth - 1);
  return c.weighted([
    [5, () => I32],
    [5, () => c.pick(INTEGERS)],
    [1, () => c.pick(FLOATS)],
    [1, () => BOOL],
    [4, () => STR],
    [4, () => arrayOf(c.pick([...INTEGERS, ...FLOATS]))],
    [declared.length > 0 && 7, () => c.pick(declared)],
    [1, () => c.pick([UNION, SHOWN])],
    [depth > 0 && 6, () => arrayOf(inner())],
    [depth > 0 && 2, () => optionOf(inner())],
    [depth > 0 && 2, () => listOf(inner())],
    [depth > 0 && 2, () => tupleOf(c.times(2, 3, inner))],
    [depth > 0 && 1, () => boxOf(inner())],
    [depth > 0 && 2, () => functionOf(inner(), inner())],
    [depth > 0 && 1, () => ((element) => ({ kind: "map", text: `[i32: ${element.text}]`, element }))(inner())],
    [
      depth > 0 && 1,
      () => ((content) => ({ kind: "ref", text: `Ref<${content.text}>`, content }))(c.pick([I32, STR, arrayOf(STR)])),
    ],
  ]);
}

/** A record, now and then too wide to stay unboxed, or an enum, often recursive. */
export function declareType(c, declared) {
  const text = `T${declared.length}`;
  const part = () => randomType(c, declared, 1);
  if (c.oneIn(2)) {
    const padding = c.oneIn(5) ? Array(17).fill(I32) : [];
    const fields = [...c.times(1, 3, part), ...padding].map((type, index) => ({ name: `f${index}`, type }));
    const source = `record ${text}(${fields.map(({ name, type }) => `${name}: ${type.text}`).join(", ")})`;
    return { kind: "record", text, canCopy: true, variants: [{ name: text, fields }], source };
  }
  const type = { kind: "enum", text, variants: [], source: "" };
  const field = (mayRecurse) =>
    c.weighted([
      [3, part],
      [mayRecurse && 3, () => type],
      [mayRecurse && 1, () => optionOf(type)],
    ]);
  type.variants = c.times(2, 4, (index) =>
    variant(
      `${text}V${index}`,
      c.times(index === 0 ? 0 : 1, index === 0 ? 1 : 3, () => field(index > 0)),
    ),
  );
  const show = ({ name, fields }) =>
    fields.length > 0 ? `${name}(${fields.map((each) => each.type.text).join(", ")})` : name;
  type.source = `enum ${text} { ${type.variants.map(show).join(", ")} }`;
  return type;
}

/** A constructor with its arguments, or the pattern of the same shape. */
export function applied({ name }, parts) {
  if (name === "::") return `(${parts.join(" :: ")})`;
  return parts.length > 0 ? `${name}(${parts.join(", ")})` : name;
}
