/** How each type crosses between JavaScript and Wasm. */
import type { ScalarType, Type } from "../../ir/types.ts";
import { LimitError } from "../limit-error.ts";
import type { Helpers } from "./helpers.ts";
import { quote } from "./text.ts";

/** Each function takes and gives the text of a JavaScript expression. */
export interface Marshal {
  /** The TypeScript type. */
  readonly declared: string;
  /** Checks a JavaScript value and converts it. `where` names it in errors. */
  toWasm(value: string, where: string, helpers: Helpers): string;
  fromWasm(value: string): string;
}

export function marshalFor(type: Type): Marshal {
  if (type.kind !== "scalar") throw new LimitError("only numbers and `bool` can be passed to and from JavaScript");
  if (type.family === "bool") return checkedBy("boolean", "boolean", [], (value) => `${value} !== 0`);
  if (type.family === "float") return checkedBy("number", "float", []);
  return integerMarshal(type);
}

function integerMarshal({ bits, family }: ScalarType): Marshal {
  const size = 1n << BigInt(bits);
  const range = family === "signed" ? [-size / 2n, size / 2n - 1n] : [0n, size - 1n];
  const limits = range.map((limit) => (bits === 64 ? `${limit}n` : `${limit}`));
  // Wasm gives JavaScript every integer as a signed one.
  if (family === "unsigned" && bits === 64) {
    return checkedBy("bigint", "bigint", limits, (value) => `BigInt.asUintN(64, ${value})`);
  }
  if (family === "unsigned" && bits === 32) return checkedBy("number", "integer", limits, (value) => `${value} >>> 0`);
  return bits === 64 ? checkedBy("bigint", "bigint", limits) : checkedBy("number", "integer", limits);
}

function checkedBy(
  declared: string,
  helper: "boolean" | "float" | "integer" | "bigint",
  limits: readonly string[],
  fromWasm = (value: string): string => value,
): Marshal {
  return {
    declared,
    toWasm: (value, where, helpers) => `${helpers.use(helper)}(${[value, ...limits, quote(where)].join(", ")})`,
    fromWasm,
  };
}
