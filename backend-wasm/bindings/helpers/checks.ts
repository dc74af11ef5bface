/**
 * Helpers that check a JavaScript value. Each takes the value's place as `at, key`: the place of what holds it, and the
 * step from there. The text of a path is only built for an error.
 */

function integerCheck(name: string, least: number, most: number, normalised: string): string {
  return `function check${name}(value, at, key) {
  if (typeof value === "number" && ${normalised} === value) return value;
  throw notInRange(value, ${least}, ${most}, at, key);
}`;
}

function bigintCheck(name: string, least: bigint, most: bigint, normalise: string): string {
  return `function check${name}(value, at, key) {
  if (typeof value === "bigint" && BigInt.${normalise}(64, value) === value) return value;
  throw notInRange(value, ${least}n, ${most}n, at, key);
}`;
}

export const CHECKS = {
  pathTo: `function pathTo(at, key) {
  const steps = [];
  for (let place = { at, key }; place; place = place.at) {
    steps.push(typeof place.key === "number" ? \`[\${place.key}]\` : place.key);
  }
  steps.reverse();
  if (steps.length > 40) steps.splice(20, steps.length - 40, \`…(\${steps.length - 40} steps)…\`);
  return steps.join("");
}`,

  describeValue: `function describeValue(value) {
  if (typeof value === "string") return JSON.stringify(value.length > 40 ? \`\${value.slice(0, 40)}…\` : value);
  if (value === undefined || value === null) return String(value);
  if (Array.isArray(value)) return \`an array of length \${value.length}\`;
  const kind = typeof value === "object" ? (value[Symbol.toStringTag] ?? "object") : typeof value;
  return \`\${/^[aeio]/i.test(kind) ? "an" : "a"} \${kind}\`;
}`,

  wrongType: `function wrongType(value, wanted, at, key) {
  return new TypeError(\`\${pathTo(at, key)} must be \${wanted}, but is \${describeValue(value)}\`);
}`,

  notInRange: `function notInRange(value, least, most, at, key) {
  if (typeof value !== typeof least) return wrongType(value, \`a \${typeof least}\`, at, key);
  return new RangeError(\`\${pathTo(at, key)} must be an integer from \${least} to \${most}, but is \${value}\`);
}`,

  checkI8: integerCheck("I8", -128, 127, "(value << 24) >> 24"),
  checkI16: integerCheck("I16", -32768, 32767, "(value << 16) >> 16"),
  checkI32: integerCheck("I32", -(2 ** 31), 2 ** 31 - 1, "(value | 0)"),
  checkU8: integerCheck("U8", 0, 255, "(value & 0xff)"),
  checkU16: integerCheck("U16", 0, 65535, "(value & 0xffff)"),
  checkU32: integerCheck("U32", 0, 2 ** 32 - 1, "value >>> 0"),
  checkI64: bigintCheck("I64", -(2n ** 63n), 2n ** 63n - 1n, "asIntN"),
  checkU64: bigintCheck("U64", 0n, 2n ** 64n - 1n, "asUintN"),

  checkFloat: `function checkFloat(value, at, key) {
  if (typeof value === "number") return value;
  throw wrongType(value, "a number", at, key);
}`,

  checkBool: `function checkBool(value, at, key) {
  if (typeof value === "boolean") return value ? 1 : 0;
  throw wrongType(value, "a boolean", at, key);
}`,

  checkString: `function checkString(value, at, key) {
  if (typeof value === "string") return value;
  throw wrongType(value, "a string", at, key);
}`,

  checkChar: `function checkChar(value, at, key) {
  const code = checkString(value, at, key).codePointAt(0);
  if (value.length === (code > 0xffff ? 2 : 1)) return code >= 0xd800 && code <= 0xdfff ? 0xfffd : code;
  throw new RangeError(\`\${pathTo(at, key)} must be one character, but is \${describeValue(value)}\`);
}`,

  checkUnit: `function checkUnit(value, at, key) {
  if (value !== undefined) throw wrongType(value, "undefined", at, key);
}`,

  checkName: `/** Gives the name's position. */
function checkName(value, names, at, key) {
  const index = names.indexOf(value);
  if (index >= 0) return index;
  const listed = names.slice(0, 12).map((name) => JSON.stringify(name));
  throw wrongType(value, \`one of \${listed.join(", ") || "no values"}\${names.length > 12 ? ", …" : ""}\`, at, key);
}`,

  checkObject: `/** Gives the place of the object's fields. */
function checkObject(value, at, key) {
  if (typeof value === "object" && value !== null && !Array.isArray(value)) return { at, key };
  throw wrongType(value, "an object", at, key);
}`,

  ownField: `/** For a name that every object inherits. */
function ownField(object, name) {
  return Object.hasOwn(object, name) ? object[name] : undefined;
}`,

  checkArray: `/** Gives the place of the array's elements. */
function checkArray(value, at, key) {
  if (Array.isArray(value)) return { at, key };
  throw wrongType(value, "an array", at, key);
}`,

  checkTuple: `function checkTuple(value, length, at, key) {
  if (Array.isArray(value) && value.length === length) return { at, key };
  throw wrongType(value, \`an array of length \${length}\`, at, key);
}`,

  isBuiltIn: `/** Unlike \`instanceof\`, this knows objects from other realms. */
function isBuiltIn(value, name) {
  const tag = value?.[Symbol.toStringTag];
  return tag === name || (tag === "Uint8ClampedArray" && name === "Uint8Array");
}`,

  checkCollection: `function checkCollection(value, name, at, key) {
  if (isBuiltIn(value, name)) return { at, key };
  throw wrongType(value, \`a \${name}\`, at, key);
}`,

  checkDistinct: `/** Of two arguments that a call changes, neither may undo the other. */
function checkDistinct(a, b, names) {
  const start = Math.max(a.byteOffset, b.byteOffset);
  const end = Math.min(a.byteOffset + a.byteLength, b.byteOffset + b.byteLength);
  if (a === b || (start < end && a.buffer === b.buffer)) {
    throw new TypeError(\`\${names} are both changed, so they must not overlap\`);
  }
}`,
} as const;
