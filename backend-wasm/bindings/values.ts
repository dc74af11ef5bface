/** The JavaScript for the values that cross without a message. Each function takes and gives the text of expressions. */
import { LINKS, type HostType, type TypeId } from "../../ir/boundary.ts";
import type { ScalarName } from "../../ir/types.ts";
import { sorrelFunction } from "./calls.ts";
import type { HelperName } from "./helpers/index.ts";
import type { Script } from "./script.ts";
import { member, quote } from "./text.ts";

export const SCALAR_FORMS: Readonly<Record<ScalarName, { check: HelperName; typeOf: string; array: string }>> = {
  i8: { check: "checkI8", typeOf: "number", array: "Int8Array" },
  i16: { check: "checkI16", typeOf: "number", array: "Int16Array" },
  i32: { check: "checkI32", typeOf: "number", array: "Int32Array" },
  i64: { check: "checkI64", typeOf: "bigint", array: "BigInt64Array" },
  u8: { check: "checkU8", typeOf: "number", array: "Uint8Array" },
  u16: { check: "checkU16", typeOf: "number", array: "Uint16Array" },
  u32: { check: "checkU32", typeOf: "number", array: "Uint32Array" },
  u64: { check: "checkU64", typeOf: "bigint", array: "BigUint64Array" },
  f32: { check: "checkFloat", typeOf: "number", array: "Float32Array" },
  f64: { check: "checkFloat", typeOf: "number", array: "Float64Array" },
  bool: { check: "checkBool", typeOf: "boolean", array: "Array" },
};

export function isBigInt(type: HostType): boolean {
  return type.kind === "scalar" && SCALAR_FORMS[type.scalar].typeOf === "bigint";
}

/** The array of an enum's variants' names. */
export function variantNames(script: Script, id: TypeId): string {
  const type = script.typeAt(id);
  const names = "variants" in type ? type.variants.map(({ name }) => quote(name)) : [];
  return script.define("names", id, (name) => `const ${name} = [${names.join(", ")}];`);
}

/** Going in takes two steps, so that a wrong argument leaks nothing: all are checked, and only then are objects made. */
interface Inbound {
  readonly checked: string;
  /** Makes an object of the checked value and `detail`. Without it, the checked value is the number itself. */
  readonly give?: HelperName;
  readonly detail?: string;
}

/** `place` is the text of the arguments `at, key`. */
export function inbound(script: Script, id: TypeId, value: string, place: string): Inbound {
  const { helpers, boundary } = script;
  const type = script.typeAt(id);
  const object = (give: HelperName, checked: string): Inbound => ({ checked, give: helpers.use(give) });
  switch (type.kind) {
    case "scalar":
      return { checked: helpers.call(SCALAR_FORMS[type.scalar].check, value, place) };
    case "char":
      return { checked: helpers.call("checkChar", value, place) };
    case "names":
      return { checked: helpers.call("checkName", value, variantNames(script, id), place) };
    case "string":
      return object("giveString", helpers.call("checkString", value, place));
    case "numbers": {
      const { array, check } = SCALAR_FORMS[type.scalar];
      const checked = helpers.call("checkNumbers", value, array, helpers.use(check), place);
      return { ...object("giveNumbers", checked), detail: array };
    }
    case "handle":
      return object("giveHandle", helpers.call("checkHandle", value, quote(type.text), place));
    case "function":
      script.callbacks.add(id);
      return boundary.handedOut.includes(id)
        ? object("giveFunction", helpers.call("checkFunction", value, quote(type.text), place))
        : object("giveCallback", helpers.call("checkCallback", value, place));
    default:
      return object("giveHostValue", value);
  }
}

/** The value that `number` stands for. An array of numbers goes into `target` if it fits. */
export function outbound(script: Script, id: TypeId, number: string, target?: string): string {
  const { helpers } = script;
  const type = script.typeAt(id);
  switch (type.kind) {
    case "scalar":
      // Wasm gives JavaScript every integer as a signed one.
      if (type.scalar === "u64") return `BigInt.asUintN(64, ${number})`;
      return type.scalar === "u32" ? `${number} >>> 0` : type.scalar === "bool" ? `${number} !== 0` : number;
    case "char":
      return `String.fromCodePoint(${number})`;
    case "names":
      return `${variantNames(script, id)}[${number}]`;
    case "string":
      return helpers.call("takeString", number);
    case "numbers":
      return helpers.call("takeNumbers", number, SCALAR_FORMS[type.scalar].array, ...(target ? [target] : []));
    case "handle": {
      const object = `Object.create(${member("classes", type.declared!.name)}.prototype)`;
      return helpers.call("adopt", object, number, quote(type.text), member("wasm", LINKS.drop(type)));
    }
    case "function":
      return `${script.define("take", id, (name) => sorrelFunction(script, name, type))}(${number})`;
    default:
      return helpers.call("takeHostValue", number);
  }
}
