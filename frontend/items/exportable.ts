/** Whether a type, with all that is inside it, can cross between Sorrel and the host. */
import { isLibrary, isOpaque, report } from "../names/declarations.ts";
import { knownTrait } from "../names/well-known.ts";
import type { Span } from "../source.ts";
import { typeKey } from "../types/identity.ts";
import type { TypeScope } from "../types/scope.ts";
import { quoted } from "../types/show.ts";
import { caseOf, casesOf } from "../types/signatures.ts";
import { isTooLarge, MOST_TYPES } from "../types/size.ts";
import { arrayElement, isErroneous, partsOf, resolve, type Type } from "../types/type.ts";
import { demandBound } from "./bounds.ts";
import { crossingOf, crossingParts, fieldNamesOf } from "./crossing.ts";

interface Obstacle {
  readonly why: string;
  readonly hint: string;
}

const KEEP_INSIDE = "keep it in an `export opaque record`, which the host holds by a handle";

/** Reports the first obstacle. `sound` has the keys of types that are known to have none, and gains more. */
export function checkExportable(scope: TypeScope, root: Type, span: Span, sound: Set<string>): void {
  const seen = new Set<string>();
  const pending = [root];
  for (let next; (next = pending.pop());) {
    const type = resolve(next);
    const isEndless = isTooLarge(type) || seen.size > MOST_TYPES;
    const key = isEndless ? "" : typeKey(type);
    if (sound.has(key) || seen.has(key) || isErroneous(type)) continue;
    seen.add(key);
    const obstacle = isEndless
      ? { why: "the types inside it keep growing", hint: KEEP_INSIDE }
      : obstacleOf(type, next === root ? "it" : quoted(type));
    if (obstacle) {
      const message = `${quoted(root)} cannot cross between Sorrel and the host, because ${obstacle.why}`;
      return report(scope.module, "not-exportable", span, message, { hint: obstacle.hint });
    }
    if (crossingOf(type) === "map" || crossingOf(type) === "set") demandKeys(scope, type, span);
    for (const part of crossingParts(type)) pending.push(part);
  }
  for (const key of seen) sound.add(key);
}

function demandKeys(scope: TypeScope, type: Type, span: Span): void {
  for (const name of ["Hash", "Eq"] as const) {
    const goal = { trait: knownTrait(scope.module.world, name), self: partsOf(type)[0], args: [] };
    demandBound(scope, goal, span, `sharing ${quoted(type)} with the host`);
  }
}

/** `subject` is what the message calls the type. */
function obstacleOf(type: Type, subject: string): Obstacle | undefined {
  switch (crossingOf(type)) {
    case undefined: {
      if (type.kind !== "nominal" || type.decl.builtin || !isOpaque(type.decl))
        return { why: `${subject} has no counterpart in JavaScript`, hint: KEEP_INSIDE };
      const isOwn = !isLibrary(type.decl.module) && type.args.length === 0;
      const hint = isOwn ? "declare it `export opaque`, and the host gets a handle to it" : KEEP_INSIDE;
      return { why: `${subject} is opaque`, hint };
    }
    case "enum": {
      const variant = casesOf(type).find((each) => fieldNamesOf(each)?.includes("tag"));
      const hint = "rename the field: in JavaScript, `tag` holds the variant's name";
      return variant && { why: `the variant \`${variant.name}\` has a field named \`tag\``, hint };
    }
    case "function": {
      const changes = type.kind === "function" && type.params.some((each, i) => type.mut[i] && !arrayElement(each));
      const hint = "return the new value instead";
      return changes ? { why: `${subject} has a \`mut\` parameter that is not an array`, hint } : undefined;
    }
    case "union":
      return unionObstacle(partsOf(type));
    default:
      return undefined;
  }
}

function unionObstacle(members: readonly Type[]): Obstacle | undefined {
  const looks = members.map(looksOf);
  for (const [index, own] of looks.entries()) {
    const other = looks.findIndex((each, at) => at < index && own.some((a) => each.some((b) => lookAlike(a, b))));
    if (other < 0) continue;
    return {
      why: `JavaScript cannot tell ${quoted(members[other])} from ${quoted(members[index])}`,
      hint: "use an enum, whose variants carry their names",
    };
  }
  return undefined;
}

/** A set of JavaScript values. Without a `detail` it is the whole `family`; with one, the part that has it. */
interface Look {
  readonly family: string;
  readonly detail?: string;
  /** It comes from a record's field named `tag` or `ok`, which makes that look like an enum or a `Result`. */
  readonly isField?: boolean;
}

function lookAlike(a: Look, b: Look): boolean {
  if (a.family === "any" || b.family === "any") return true;
  if (a.isField && b.isField) return false;
  return a.family === b.family && (a.detail === undefined || b.detail === undefined || a.detail === b.detail);
}

function looksOf(unresolved: Type): Look[] {
  const type = resolve(unresolved);
  const crossing = crossingOf(type);
  const variants = (family: string): Look[] => casesOf(type).map(({ name }) => ({ family, detail: name }));
  switch (crossing) {
    case undefined:
    case "never":
      return [];
    case "extern":
      return [{ family: "any" }];
    case "scalar":
      return [{ family: typeKey(type) === "bool" ? "boolean" : /[iu]64/.test(typeKey(type)) ? "bigint" : "number" }];
    case "char":
      return [{ family: "string" }];
    case "list":
      return [{ family: "array" }];
    case "numbers":
    case "handle":
      return [{ family: typeKey(type) }];
    case "names":
      return variants("string");
    case "enum":
      return variants("tag");
    case "result":
      return [{ family: "ok" }];
    case "option":
      return [{ family: "unit" }, ...partsOf(type).flatMap(looksOf)];
    case "union":
      return partsOf(type).flatMap(looksOf);
    case "record":
      return recordLooks(type);
    default:
      return [{ family: crossing }];
  }
}

function recordLooks(type: Type): Look[] {
  const only = caseOf(type, 0);
  const names = fieldNamesOf(only);
  if (!names) return [{ family: "array", detail: String(only.fields.length) }];
  const detail = names.toSorted().join();
  return [
    { family: "object", detail },
    ...names.filter((name) => /^(tag|ok)$/.test(name)).map((family) => ({ family, isField: true })),
  ];
}
