import { runInContext } from "node:vm";
import { TestEnvironment } from "jest-environment-node";

const HOT_GLOBALS = `Array ArrayBuffer BigInt Boolean DataView Error Float32Array Float64Array Int8Array Int16Array Int32Array
  JSON Map Math Number Object Set String Symbol Uint8Array Uint16Array Uint32Array WeakMap WeakSet`;

/** In Jest's sandbox every read of a global is a call into C++. Lexical copies are plain loads. */
export default class extends TestEnvironment {
  constructor(...args) {
    super(...args);
    runInContext(`const { ${HOT_GLOBALS.split(/\s+/).join(", ")} } = globalThis;`, this.getVmContext());
  }
}
