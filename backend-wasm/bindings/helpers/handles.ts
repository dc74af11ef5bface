/** Helpers for what one side keeps and the other only points at. */
import { LINKS } from "../../../ir/boundary.ts";
import { RUNTIME_EXPORTS } from "../../../runtime/abi.ts";
import { member } from "../text.ts";

/** JavaScript's values, while Sorrel holds them. */
export const HOST_VALUES = {
  hostValues: `/** By the address of the object that stands for each. */
const hostValues = new Map();`,

  giveHostValue: `function giveHostValue(value) {
  const address = ${member("wasm", LINKS.newHostValue)}() >>> 0;
  hostValues.set(address, value);
  return address;
}`,

  takeHostValue: `function takeHostValue(address) {
  const value = hostValues.get(address >>> 0);
  ${member("wasm", LINKS.dropHostValue)}(address);
  return value;
}`,

  checkCallback: `function checkCallback(value, at, key) {
  if (typeof value === "function") return { callback: value, at, key };
  throw wrongType(value, "a function", at, key);
}`,

  giveCallback: `function giveCallback(checked) {
  return giveHostValue(checked) + 1;
}`,
} as const;

/** Sorrel's values, while JavaScript holds them. Each has a cell, whose `problem` says why it cannot be used. */
export const OWNED = {
  cells: `const cells = new WeakMap();`,

  liveCells: `const liveCells = new Set();`,

  BUSY: `const BUSY = "is being changed by a call that is still in progress";`,

  collector: `const collector = new FinalizationRegistry(releaseCell);`,

  adopt: `function adopt(object, address, type, drop) {
  const cell = { address: address >>> 0, type, drop, problem: undefined };
  cells.set(object, cell);
  liveCells.add(cell);
  collector.register(object, cell, cell);
  return object;
}`,

  releaseCell: `function releaseCell(cell, problem = "has been freed") {
  if (!liveCells.delete(cell)) return;
  cell.problem = problem;
  collector.unregister(cell);
  cell.drop(cell.address);
}`,

  abandonCell: `function abandonCell(cell) {
  if (cell.problem === BUSY) releaseCell(cell, "is unusable, because a call failed while it was changing it");
}`,

  freeObject: `function freeObject(object) {
  const cell = cells.get(object);
  if (!cell) throw wrongType(object, "a handle of this instance", null, "free: this");
  if (cell.problem === BUSY) throw new TypeError(\`free: this \${cell.type} \${BUSY}\`);
  releaseCell(cell);
}`,

  DISPOSE: `const DISPOSE = Symbol.dispose ?? Symbol.for("Symbol.dispose");`,

  Handle: `class Handle {
  constructor() {
    throw new TypeError(\`\${new.target.name} has no constructor: call a function that returns one\`);
  }

  free() {
    freeObject(this);
  }

  [DISPOSE]() {
    freeObject(this);
  }
}`,

  adoptFunction: `function adoptFunction(callable, address, type, drop) {
  callable.free = callable[DISPOSE] = () => freeObject(callable);
  return adopt(callable, address, type, drop);
}`,

  checkHandle: `function checkHandle(value, type, at, key) {
  const cell = cells.get(value);
  if (cell?.type !== type) throw wrongType(value, \`this instance's handle to a value of type \${type}\`, at, key);
  if (cell.problem) throw new TypeError(\`\${pathTo(at, key)} \${cell.problem}\`);
  return cell;
}`,

  giveHandle: `/** A getter that ran since the check may have freed it. */
function giveHandle(cell) {
  if (cell.problem) throw new TypeError(\`a \${cell.type} \${cell.problem}\`);
  ${member("wasm", RUNTIME_EXPORTS.retain)}(cell.address);
  return cell.address;
}`,

  checkFunction: `/** One of this instance's own functions goes back as itself. */
function checkFunction(value, type, at, key) {
  return cells.get(value)?.type === type ? checkHandle(value, type, at, key) : checkCallback(value, at, key);
}`,

  giveFunction: `function giveFunction(checked) {
  return checked.callback ? giveCallback(checked) : giveHandle(checked);
}`,
} as const;
