/** Helpers that copy strings and arrays of numbers. `give…` makes an object and gives its address; `take…` consumes one. */
import { ARRAY, RUNTIME_EXPORTS } from "../../../runtime/abi.ts";
import { member } from "../text.ts";

export const DROP_ARRAY = member("wasm", RUNTIME_EXPORTS.dropArray);
const LENGTH = `words[(address + ${ARRAY.length}) / 4]`;
const ELEMENTS = `address + ${ARRAY.elements}`;

export const ARRAYS = {
  refreshViews: `let bytes = new Uint8Array(0);
let words, doubles;

/** Memory may have grown since the last call into the module, which leaves the old views empty. */
function refreshViews() {
  if (bytes.length > 0) return;
  const { buffer } = wasm.memory;
  [bytes, words, doubles] = [new Uint8Array(buffer), new Uint32Array(buffer), new Float64Array(buffer)];
}`,

  newArray: `function newArray(length, elementSize) {
  const address = ${member("wasm", RUNTIME_EXPORTS.newArray)}(length, elementSize) >>> 0;
  refreshViews();
  return address;
}`,

  checkNumbers: `/** Gives a typed array that stays valid when memory grows. */
function checkNumbers(value, Type, check, at, key) {
  if (ArrayBuffer.isView(value) && isBuiltIn(value, Type.name)) {
    return value.buffer === wasm.memory.buffer ? new Type(value) : value;
  }
  if (!Array.isArray(value)) throw wrongType(value, \`\${describeValue(new Type())} or an array\`, at, key);
  const array = new Type(value.length);
  const here = { at, key };
  for (let i = 0; i < array.length; i++) array[i] = check(value[i], here, i);
  return array;
}`,

  giveNumbers: `function giveNumbers(array, Type) {
  const { length } = array;
  const address = newArray(length, Type.BYTES_PER_ELEMENT);
  if (length > 0) new Type(bytes.buffer, ${ELEMENTS}, length).set(array);
  return address;
}`,

  takeNumbers: `/** Fills \`target\`, if that is a typed array of the right length, and otherwise makes one. */
function takeNumbers(address, Type, target) {
  address >>>= 0;
  refreshViews();
  const length = ${LENGTH};
  const array = ArrayBuffer.isView(target) && target.length === length ? target : new Type(length);
  if (length > 0) array.set(new Type(bytes.buffer, ${ELEMENTS}, length));
  ${DROP_ARRAY}(address, Type.BYTES_PER_ELEMENT);
  return array;
}`,

  giveString: `/** Tries it as ASCII first, which needs no second copy. Short texts are quicker without the encoder. */
function giveString(text) {
  const { length } = text;
  const address = newArray(length, 1);
  const start = ${ELEMENTS};
  let done = 0;
  if (length > 24) done = encoder.encodeInto(text, bytes.subarray(start, start + length)).read;
  else for (let code; done < length && (code = text.charCodeAt(done)) < 128; ) bytes[start + done++] = code;
  if (done === length) return address;
  ${DROP_ARRAY}(address, 1);
  return giveNumbers(encoder.encode(text), Uint8Array);
}`,

  takeString: `function takeString(address) {
  address >>>= 0;
  refreshViews();
  const start = ${ELEMENTS};
  const text = decoder.decode(bytes.subarray(start, start + ${LENGTH}));
  ${DROP_ARRAY}(address, 1);
  return text;
}`,
} as const;

export const CODERS = {
  encoder: `const encoder = new TextEncoder();`,
  decoder: `const decoder = new TextDecoder("utf-8", { ignoreBOM: true });`,
} as const;

export const WRITE_BACK = {
  writeBack: `function writeBack(target, items, name) {
  if (target === items) return;
  if (!Array.isArray(target)) {
    const change = \`from \${target.length} to \${items.length}\`;
    throw new RangeError(\`\${name} changed its length \${change}, which a typed array cannot: pass a plain array\`);
  }
  for (let i = 0; i < items.length; i++) target[i] = items[i];
  target.length = items.length;
}`,
} as const;
