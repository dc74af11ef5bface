/** Random statements. Every loop has a small bound, so every program ends. */
import { call, canJump, expression, jump, match, writePlace } from "./expressions.ts";
import { deeper, freshName, likelyType, placesIn, placesOf, withVariables } from "./scope.ts";
import { arrayOf, BOOL, canShow, I32, STR } from "./types.ts";

export const printing = (variables) =>
  variables.filter(({ type }) => canShow(type)).map(({ name }) => `println(${name})`);

function declaration(scope) {
  const type = likelyType(scope);
  const value = expression(scope, type);
  const variable = { name: freshName(scope), type, mut: !scope.c.oneIn(4) };
  return { variable, text: `let ${variable.mut ? "mut " : ""}${variable.name}: ${type.text} = ${value}` };
}

/** Only some variables are printed at the end, so that others die early and leave their parts unique. */
export function block(outer, result = () => "()", [least, most] = [1, 3]) {
  let scope = outer;
  const lines = outer.c.times(least, most, () => {
    if (scope.variables.length > 1 && !scope.c.oneIn(3)) return statement(scope);
    const { variable, text } = declaration(scope);
    scope = withVariables(scope, [variable]);
    return text;
  });
  const shown = scope.variables.slice(outer.variables.length).filter(() => !scope.c.oneIn(3));
  return `{\n${[...lines, ...printing(shown), result(scope)].join("\n")}\n}`;
}

function change(scope, place) {
  const { c } = scope;
  const { type } = place;
  const target = writePlace(scope, place);
  const value = (inner = type) => expression(deeper(scope), inner);
  const others = placesOf(scope, type, true).filter(({ root }) => root !== place.root);
  return c.weighted([
    [4, () => `${target} = ${value()}`],
    [type.kind === "integer" && 6, () => `${target} ${c.pick(["+", "-", "*", "^"])}= ${value()}`],
    [type === STR && 4, () => `${target} += brief(${value()})`],
    [type === BOOL && 4, () => `${target} ${c.pick(["&&", "||"])}= ${value()}`],
    [type.kind === "array" && 6, () => `${target}.push(${value(type.element)})`],
    [type.kind === "array" && 2, () => `shorten(mut ${target})`],
    [type.kind === "map" && 4, () => `${target}[${value(I32)} % 4] = ${value(type.element)}`],
    [type.kind === "ref" && 6, () => `${target}.set(${value(type.content)})`],
    [others.length > 0 && 2, () => `swap(mut ${target}, mut ${writePlace(scope, c.pick(others))})`],
  ]);
}

function loop(scope, head, variables) {
  const label = freshName(scope);
  return `${label}: ${head} ${block({ ...withVariables(deeper(scope), variables), loops: [...scope.loops, label] })}`;
}

/** The shape that bounds checks are removed from and that is vectorised, with the near misses that must not be. */
function arrayLoop(scope, target) {
  const { c } = scope;
  const { element } = target.type;
  const i = freshName(scope);
  const name = (place) => place.write(() => "0");
  const arrays = placesOf(scope, target.type).map(name);
  const at = (array) =>
    `${array}[${c.weighted([
      [24, () => i],
      [1, () => `${i} + 1`],
      [1, () => `${i} - 1`],
      [1, () => `${i} / 2`],
    ])}]`;
  const term = () =>
    c.oneIn(3) ? expression({ ...scope, depth: -1 }, element) : at(c.oneIn(2) ? name(target) : c.pick(arrays));
  const formula = () =>
    c
      .times(1, 3, term)
      .reduce(
        (left, right) =>
          `(${left} ${c.pick(["+", "-", "*", ...(element.kind === "integer" ? ["&", "^"] : [])])} ${right})`,
      );
  const sums = scope.variables.filter(({ type, mut }) => mut && type === element);
  const line = () =>
    c.weighted([
      [8, () => `${at(name(target))} ${c.pick(["=", "+="])} ${formula()}`],
      [sums.length > 0 && 4, () => `${c.pick(sums).name} += ${formula()}`],
      [
        1,
        () =>
          `if ${i} == ${c.below(6)} { ${c.pick([`shorten(mut ${name(target)})`, `${name(target)} = ${c.pick(arrays)}`, `println(${name(target)})`])} }`,
      ],
      [1, () => statement(withVariables({ ...scope, depth: 1 }, [{ name: i, type: I32 }]))],
    ]);
  const end = c.weighted([
    [8, () => `${name(target)}.len()`],
    [4, () => `${name(target)}.len() - 1`],
    [6, () => `[${arrays.map((each) => `${each}.len()`)}].min().unwrap()`],
    [1, () => String(c.below(40))],
  ]);
  return `for ${i} in ${c.pick([0, 0, 1])}${c.oneIn(16) ? "..=" : ".."}${end} {\n${c.times(1, 2, line).join("\n")}\n}`;
}

function statement(scope) {
  const { c, functions } = scope;
  const places = placesIn(scope);
  const changeable = places.filter(({ mut }) => mut);
  const numeric = changeable.filter(
    ({ type }) => type.kind === "array" && ["integer", "float"].includes(type.element.kind),
  );
  const shown = places.filter(({ type }) => canShow(type));
  const nests = scope.depth > 0;
  const value = (type) => expression(deeper(scope), type);
  const item = (type) => ({ name: freshName(scope), type });
  return c.weighted([
    [2, () => `println(${shown.length > 0 ? writePlace(scope, c.pick(shown)) : 0})`],
    [changeable.length > 0 && 12, () => change(scope, c.pick(changeable))],
    [functions.length > 0 && 4, () => call(scope, c.pick(functions)) ?? "()"],
    [nests && 2, () => `if ${value(BOOL)} ${block(deeper(scope))} else ${block(deeper(scope))}`],
    [nests && 2, () => match(scope, (inner) => block(inner))],
    [nests && 2, () => ((i) => loop(scope, `for ${i.name} in ${c.below(2)}..${c.below(5)}`, [i]))(item(I32))],
    [
      nests && 2,
      () =>
        ((x) =>
          loop(scope, `for ${x.name} in ${value(arrayOf(x.type))}${c.pick([".take(4)", ".iter().take(3)"])}`, [x]))(
          item(likelyType(scope)),
        ),
    ],
    [nests && numeric.length > 0 && 5, () => arrayLoop(scope, c.pick(numeric))],
    [canJump(scope) && 1, () => `if ${value(BOOL)} { ${jump(scope)} }`],
  ]);
}
