/** Random expressions of a given type. Each stands by itself as an operand, and its type needs no context. */
import {
  arraysIn,
  counters,
  deeper,
  freshName,
  insideClosure,
  likelyType,
  placesIn,
  placesOf,
  withVariables,
} from "./scope.ts";
import { block } from "./statements.ts";
import {
  applied,
  arrayOf,
  BOOL,
  canCompare,
  canShow,
  FLOATS,
  functionOf,
  I32,
  INTEGERS,
  optionOf,
  STR,
} from "./types.ts";

const typed = (type, text) => `same<${type.text}>(${text})`;

function integer(c, { text }) {
  const bits = BigInt(text.slice(1));
  const [least, greatest] =
    text[0] === "i" ? [-(1n << (bits - 1n)), (1n << (bits - 1n)) - 1n] : [0n, (1n << bits) - 1n];
  const value = c.oneIn(5)
    ? c.pick([greatest, least, greatest - 1n, least + 1n, greatest >> 1n, least < 0n ? -1n : 128n])
    : c.below(9);
  return `(${value}${text})`;
}

function build(scope, type) {
  const { c } = scope;
  const part = (inner) => expression(deeper(scope), inner);
  switch (type.kind) {
    case "integer":
      return integer(c, type);
    case "float":
      return `(${c.pick(["1.5", "0.0", "-2.25", "1e10", "-0.0", "0.1"])}${type.text})`;
    case "bool":
      return c.pick(["true", "false"]);
    case "str":
      return c.pick(['"a"', '""', 'f"<{1}>"', '"é" + "b"'].map((text) => `(${text})`));
    case "array": {
      const isNumeric = type.element.kind === "integer" || type.element.kind === "float";
      if (isNumeric && c.oneIn(2))
        return `Array.from_fn(${1 + c.below(40)}, n => (n * ${c.below(99)} - ${c.below(9)}) as ${type.element.text})`;
      return typed(type, `[${c.times(1, scope.depth > 0 ? 3 : 1, () => part(type.element)).join(", ")}]`);
    }
    case "map":
      return typed(type, `[0: ${part(type.element)}]`);
    case "ref":
      return `Ref(${part(type.content)})`;
    case "union":
      return typed(type, part(c.pick(type.members)));
    case "dyn":
      return typed(
        type,
        part(c.pick([I32, STR, arrayOf(STR), ...(scope.depth > 0 ? scope.declared.filter(canShow) : [])])),
      );
    case "function":
      return typed(type, lambda(scope, type.param, type.result));
  }
  const variant = scope.depth > 0 ? c.pick(type.variants) : type.variants[0];
  return typed(
    type,
    applied(
      variant,
      variant.fields.map((field, index) => (index > 3 ? "0" : part(field.type))),
    ),
  );
}

function lambda(scope, param, result) {
  const name = freshName(scope);
  return `(${name}: ${param.text}) => ${expression(insideClosure(deeper(scope), { name, type: param }, result), result)}`;
}

/** Nearly always in range, since a panic ends the program. */
export function writePlace(scope, place) {
  const { c } = scope;
  return place.write((array) =>
    c.weighted([
      [30, () => "0"],
      [30, () => `${array}.len() - 1`],
      [30, () => `${expression({ ...scope, depth: Math.min(scope.depth - 1, 1) }, I32)}.rem_euclid(${array}.len())`],
      [counters(scope).length > 0 && 2, () => c.pick(counters(scope)).name],
    ]),
  );
}

/** `mut` arguments have different roots, so they cannot overlap. */
export function call(scope, { name, params }) {
  const roots = new Set();
  const args = params.map(({ type, mut }) => {
    if (!mut) return expression(deeper(scope), type);
    const places = placesOf(scope, type, true).filter(({ root }) => !roots.has(root));
    const place = places.length > 0 && scope.c.pick(places);
    return place && roots.add(place.root) && `mut ${writePlace(scope, place)}`;
  });
  return args.includes(false) ? undefined : `${name}(${args.join(", ")})`;
}

function pattern(scope, type, bound, depth) {
  const { c } = scope;
  const bind = (own = type) => bound[bound.push({ name: freshName(scope), type: own }) - 1].name;
  const part = (inner) => pattern(scope, inner, bound, depth - 1);
  if (depth === 0 || c.oneIn(5)) return c.oneIn(3) ? "_" : bind();
  if (type.kind === "integer") return c.pick(["0", "(1 | 2)", "3..=6"]);
  if (type.kind === "bool") return c.pick(["true", "false"]);
  if (type.kind === "str") return c.pick(['"a"', '("" | "<1>")']);
  if (type.kind === "union") return ((member) => `(${bind(member)}: ${member.text})`)(c.pick(type.members));
  if (type.kind === "array")
    return c.weighted([
      [1, () => `[${part(type.element)}]`],
      [2, () => `[${part(type.element)}, ...${bind()}]`],
      [1, () => `[..., ${part(type.element)}]`],
    ]);
  if (!type.variants) return bind();
  const variant = c.pick(type.variants);
  const text = applied(
    variant,
    variant.fields.map((field, index) => (index > 3 ? "_" : part(field.type))),
  );
  return c.oneIn(5) ? `(${bind()} @ ${text})` : text;
}

export function match(scope, body) {
  const { c } = scope;
  const type = likelyType(scope);
  const subject = expression(deeper(scope), type);
  const arms = c.times(1, 3, () => {
    const bound = [];
    const text = pattern(scope, type, bound, 2);
    const inner = withVariables(deeper(scope), bound);
    return `${text}${c.oneIn(3) ? ` if ${expression(inner, BOOL)}` : ""} => ${body(inner)}`;
  });
  return `match ${subject} {\n${[...arms, `_ => ${body(deeper(scope))}`].join("\n")}\n}`;
}

export function jump(scope) {
  const { c, loops, result } = scope;
  if (loops.length > 0 && (!result || !c.oneIn(3))) return `${c.pick(["break", "continue"])} ${c.pick(loops)}`;
  return `return ${expression(deeper(scope), result)}`;
}

export const canJump = ({ loops, result }) => loops.length > 0 || result !== undefined;

function operations(scope, type) {
  const { c } = scope;
  const part = (inner) => expression(deeper(scope), inner);
  const infix = (operators, operand = type) => `(${part(operand)} ${c.pick(operators)} ${part(operand)})`;
  const some = (test) =>
    c.pick([
      I32,
      ...placesIn(scope)
        .map((place) => place.type)
        .filter(test),
    ]);
  switch (type.kind) {
    case "integer":
      return [
        [8, () => infix(["+", "-", "*", "&", "|", "^"])],
        [2, () => `(${part(type)} ${c.pick(["<<", ">>"])} ${part(c.pick(INTEGERS))})`],
        [
          2,
          () =>
            `(${part(type)} ${c.pick(["/", "%"])} ${c.oneIn(2) ? c.pick([2, 3, 4, 7, 16]) : `(${part(type)} | ${c.oneIn(20) ? 0 : 1})`})`,
        ],
        [3, () => `(${part(c.pick([...INTEGERS, ...FLOATS, BOOL]))} as ${type.text})`],
        [type === I32 && 3, () => `${part(c.pick([STR, arrayOf(some(() => true))]))}.len()`],
        [
          arraysIn(scope, type).length > 0 && 2,
          () => `${part(arrayOf(type))}.${c.pick(["sum()", "iter().filter(_ > 2).map(_ * 3).sum()"])}`,
        ],
      ];
    case "float":
      return [
        [6, () => infix(["+", "-", "*", "/"])],
        [2, () => `(${part(c.pick([...INTEGERS, ...FLOATS]))} as ${type.text})`],
      ];
    case "bool":
      return [
        [8, () => infix(["<", "<=", ">", ">=", "==", "!="], c.pick([I32, I32, STR, ...INTEGERS, ...FLOATS]))],
        [3, () => infix(["==", "!="], some(canCompare))],
        [3, () => infix(["&&", "||"])],
      ];
    case "str":
      return [
        [4, () => infix(["+"])],
        [3, () => `brief(${part(some(canShow))})`],
      ];
    case "array":
      return [
        [2, () => `([...${part(type)}, ${part(type.element)}].take(50))`],
        [2, () => `${part(type)}.updated(0, ${part(type.element)})`],
        [1, () => `${part(type)}.reversed()`],
        [
          3,
          () =>
            ((from) => typed(type, `${part(arrayOf(from))}.map(${lambda(scope, from, type.element)})`))(
              likelyType(scope),
            ),
        ],
      ];
    default:
      return [
        [
          type.canCopy === true && 5,
          () => ((field) => `${part(type)}.copy(${field.name} = ${part(field.type)})`)(c.pick(type.variants[0].fields)),
        ],
      ];
  }
}

export function expression(scope, type) {
  const { c } = scope;
  const places = placesOf(scope, type).filter(({ steps }) => steps === 0 || scope.depth >= 0);
  const callees = scope.functions.filter(({ result }) => result.text === type.text);
  const part = (inner) => expression(deeper(scope), inner);
  const leaves = [
    [3, () => build(scope, type)],
    [places.length > 0 && 12, () => writePlace(scope, c.pick(places))],
  ];
  if (scope.depth <= 0) return c.weighted(leaves);
  const closures = placesIn(scope).filter((place) => place.type.result?.text === type.text);
  const cells = placesIn(scope).filter((place) => place.type.content?.text === type.text);
  return c.weighted([
    ...leaves,
    ...operations(scope, type),
    [2, () => `(if ${part(BOOL)} { ${part(type)} } else { ${part(type)} })`],
    [3, () => `(${match(scope, (inner) => expression(inner, type))})`],
    [1, () => `(${block(deeper(scope), (inner) => expression(inner, type))})`],
    [callees.length > 0 && 6, () => call(scope, c.pick(callees)) ?? build(scope, type)],
    [
      closures.length > 0 && 4,
      () => ((place) => `(${writePlace(scope, place)})(${part(place.type.param)})`)(c.pick(closures)),
    ],
    [cells.length > 0 && 3, () => `${writePlace(scope, c.pick(cells))}.get()`],
    [1, () => `repeated(${c.below(4)}, ${part(functionOf(type, type))}, ${part(type)})`],
    [
      1,
      () =>
        `${part(optionOf(type))}.unwrap_or(${expression(insideClosure(deeper(scope), { name: "ZERO", type: I32 }, undefined), type)})`,
    ],
    [canJump(scope) && 1, () => `(if ${part(BOOL)} { ${jump(scope)} } else { ${part(type)} })`],
    [scope.result?.inner !== undefined && 2, () => `${part(optionOf(type))}?`],
  ]);
}
