/** What is in scope at some point of a random program, and the places that lead from it. */
import { arrayOf, I32, randomType } from "./types.ts";

export function topScope(c, declared, functions) {
  return { c, declared, functions, variables: [], names: { count: 0 }, depth: 3, result: undefined, loops: [] };
}

export const deeper = (scope) => ({ ...scope, depth: scope.depth - 1 });

export const freshName = (scope) => `v${scope.names.count++}`;

export const withVariables = (scope, added) => ({ ...scope, variables: [...scope.variables, ...added] });

/** Inside a closure nothing outside can change, and no jump can leave. */
export function insideClosure(scope, param, result) {
  return {
    ...scope,
    variables: [...scope.variables.map((each) => ({ ...each, mut: false })), param],
    result,
    loops: [],
  };
}

/** Mostly the type of something at hand, so that values flow into each other. */
export function likelyType(scope) {
  const { c, declared, variables } = scope;
  return variables.length > 0 && !c.oneIn(3) ? c.pick(placesIn(scope)).type : randomType(c, declared);
}

/** `write(index)` gives a place's text; `index(array)` must give that of an index into the array. */
export function placesIn({ variables }) {
  const places = variables.map(({ name, type, mut }) => ({ type, mut, root: name, steps: 0, write: () => name }));
  for (const place of places) {
    const { type, steps, write } = place;
    const add = (part, text) => places.push({ ...place, type: part, steps: steps + 1, write: text });
    if (steps === 3) continue;
    if (type.kind === "array") add(type.element, (index) => ((array) => `${array}[${index(array)}]`)(write(index)));
    if (type.kind === "map") add(type.element, (index) => `${write(index)}[0]`);
    if (type.kind === "record")
      for (const field of type.variants[0].fields.slice(0, 4))
        add(field.type, (index) => `${write(index)}.${field.name}`);
  }
  return places;
}

export const placesOf = (scope, type, mustChange = false) =>
  placesIn(scope).filter((place) => place.type.text === type.text && (place.mut || !mustChange));

export const counters = (scope) => scope.variables.filter(({ type }) => type === I32);

export const arraysIn = (scope, element) => placesOf(scope, arrayOf(element));
