/** A random well-typed program that ends, and prints much of what it computes. */
import { Choices } from "./choices.ts";
import { expression } from "./expressions.ts";
import { freshName, topScope, withVariables } from "./scope.ts";
import { block, printing } from "./statements.ts";
import { applied, declareType, I32, optionOf, randomType } from "./types.ts";

const COMMON = `import { args } from "std/io"
record Box<T>(item: T, label: str)
const ZERO = 0
fn same<T>(value: T) -> T { value }
fn brief<T: Show>(value: T) -> str { let text = value.show(); if text.len() > 20 { f"#{text.len()}" } else { text } }
fn shorten<T>(mut items: [T]) { if items.len() > 1 { items.pop() } }
fn repeated<T>(n: i32, f: (T) -> T, value: T) -> T { if n == 0 { value } else { repeated(n - 1, f, f(value)) } }`;

/** Rebuilds a recursive enum, which is what cell reuse and tail constructors act on. */
function rebuilder(scope, name, type) {
  const arms = type.variants.map((variant) => {
    const bound = variant.fields.map((field) => ({ name: freshName(scope), type: field.type }));
    const inner = { ...withVariables(scope, bound), depth: 1 };
    const built = scope.c.oneIn(3) ? scope.c.pick(type.variants) : variant;
    const smaller = bound.filter((each) => each.type === type).reverse();
    const parts = built.fields.map((field) =>
      field.type === type && smaller.length > 0 && !scope.c.oneIn(4)
        ? `${name}(${smaller.pop().name})`
        : expression(inner, field.type),
    );
    return `${applied(
      variant,
      bound.map((each) => each.name),
    )} => ${applied(built, parts)}`;
  });
  return {
    name,
    params: [{ type }],
    result: type,
    source: `fn ${name}(value: ${type.text}) -> ${type.text} { match value {\n${arms.join("\n")}\n} }`,
  };
}

function declareFunction(scope, favourites) {
  const { c, declared, functions } = scope;
  const name = `f${functions.length}`;
  const enums = declared.filter(({ kind }) => kind === "enum");
  if (enums.length > 0 && c.oneIn(4)) return rebuilder(scope, name, c.pick(enums));
  const params = c.times(1, 3, () => ({ name: freshName(scope), type: c.pick(favourites), mut: c.oneIn(3) }));
  const result = c.oneIn(6) ? optionOf(c.pick(favourites)) : c.pick(favourites);
  const body = block(
    { ...withVariables(scope, params), depth: 2, result },
    (inner) => expression(inner, result),
    [0, 4],
  );
  const header = params.map((param) => `${param.mut ? "mut " : ""}${param.name}: ${param.type.text}`).join(", ");
  return { name, params, result, source: `fn ${name}(${header}) -> ${result.text} ${body}` };
}

export function randomProgram(numbers) {
  const c = new Choices(numbers);
  const scope = topScope(c, [], []);
  c.times(0, 3, () => scope.declared.push(declareType(c, scope.declared)));
  const favourites = [I32, ...scope.declared, ...c.times(1, 3, () => randomType(c, scope.declared))];
  c.times(0, 3, () => scope.functions.push(declareFunction(scope, favourites)));
  const variables = favourites.map((type) => ({ name: freshName(scope), type, mut: true }));
  const starts = variables.map(
    ({ name, type }) => `let mut ${name}: ${type.text} = ${expression({ ...scope, depth: 2 }, type)}`,
  );
  const body = block({ ...withVariables(scope, variables), depth: 2 }, undefined, [1, 12]);
  const main = `pub fn run() {\n${[...starts, body, ...printing(variables.filter(() => !c.oneIn(4)))].join("\n")}\n}`;
  return [...[...scope.declared, ...scope.functions].map(({ source }) => source), main].join("\n");
}

/** Programs in one file, so that the library is compiled once for all. The number of arguments says which one runs. */
export function batchOf(programs) {
  const arms = programs.map((_, index) => `${index} => p${index}.run()`).join("\n");
  const modules = programs.map((source, index) => `mod p${index} {\n${source}\n}`);
  return [COMMON, ...modules, `fn main() { match args().len() {\n${arms}\n_ => () } }`].join("\n");
}
