/**
 * Types share their parts, so a few lines can make one that is too large to walk: each `let b = (a, a)` doubles it.
 * Whatever walks a type as a tree must first know that it is within these limits.
 */
import { LimitReached } from "../limits.ts";
import { showType } from "./show.ts";
import { partsOf, resolve, type Type } from "./type.ts";

export const DEEPEST_TYPE = 200;
export const LARGEST_TYPE = 20_000;
/** How many different types one program, or one search through fields, may come to. */
export const MOST_TYPES = 100_000;

export class TypeTooLarge extends LimitReached {
  /** The start of the type, for a message. */
  readonly glimpse: string;

  constructor(type: Type) {
    const glimpse = `\`${showType(type).slice(0, 60)}…\``;
    super(
      `the type ${glimpse} has more than ${LARGEST_TYPE} parts, or nests more than ${DEEPEST_TYPE} deep`,
      "a record counts as one part, whatever its fields are",
    );
    this.glimpse = glimpse;
  }
}

export function isTooLarge(root: Type): boolean {
  return roomAfter(root, 1, LARGEST_TYPE) < 0;
}

/** What is left of `room` once each part has taken one. The walk stops when that is negative. */
function roomAfter(type: Type, depth: number, room: number): number {
  const parts = partsOf(resolve(type));
  let left = depth > DEEPEST_TYPE ? -1 : room - 1;
  for (let index = 0; index < parts.length && left >= 0; index++) left = roomAfter(parts[index], depth + 1, left);
  return left;
}

export function withinSize(type: Type): Type {
  if (isTooLarge(type)) throw new TypeTooLarge(type);
  return type;
}
