/** Helpers for messages, which `ir/boundary.ts` explains. One is complete, and checked, before the module sees any of it. */
import { ARRAY } from "../../../runtime/abi.ts";
import { DROP_ARRAY } from "./memory.ts";

export const WRITING = {
  spareBuffers: `const spareBuffers = [];`,

  Message: `class Message {
  numbers = spareBuffers.pop() ?? new Float64Array(256);
  length = 0;
  /** Four entries for each object that is still to be made: where its address goes, a function, and its arguments. */
  objects = [];

  push(number) {
    if (this.length === this.numbers.length) this.grow();
    this.numbers[this.length++] = number;
  }

  grow() {
    if (this.length >= 2 ** 28) throw new RangeError("this value is too large for the module's memory");
    const old = this.numbers;
    this.numbers = new Float64Array(2 * old.length);
    this.numbers.set(old);
  }

  attach(give, value, detail) {
    this.objects.push(this.length, give, value, detail);
    this.push(0);
  }
}`,

  pushBigInt: `function pushBigInt(out, value) {
  out.push(Number(BigInt.asUintN(32, value)));
  out.push(Number(BigInt.asUintN(32, value >> 32n)));
}`,

  putOff: `/** Leaves room for the index of a node that is written later. */
function putOff(out, pending, kind, value, at, key) {
  pending.push({ kind, value, at, key, slot: out.length, depth: 0 });
  out.push(0);
}`,

  writeNodes: `/** Depth first, so that a cycle soon repeats along the path, where Floyd's test finds it. */
function writeNodes(out, writers, kind, value, at, key) {
  const header = out.length;
  const [pending, path] = [[], []];
  putOff(out, pending, kind, value, at, key);
  out.push(0);
  let count = 0;
  for (let node; (node = pending.pop()); count++) {
    const { depth } = node;
    path[depth] = node;
    if (depth > 0 && path[depth >> 1].value === node.value) throw cycleIn(path);
    const [start, firstChild] = [out.length, pending.length];
    out.numbers[node.slot] = count;
    out.push(node.kind);
    writers[node.kind](out, node.value, node.at, node.key, pending);
    out.push(start);
    for (let i = firstChild; i < pending.length; i++) pending[i].depth = depth + 1;
  }
  out.numbers[header] = count;
  out.numbers[header + 1] = out.length;
}`,

  cycleIn: `function cycleIn(path) {
  const seen = new Set();
  const { at, key } = path.find(({ value }) => seen.has(value) || !seen.add(value));
  return new TypeError(\`\${pathTo(at, key)} is cyclic: it is an object that it lies inside\`);
}`,
} as const;

export const TRANSFER = {
  send: `/** Makes the message's objects, then the message itself, and gives its address. */
function send({ numbers, length, objects }) {
  for (let i = 0; i < objects.length; i += 4) numbers[objects[i]] = objects[i + 1](objects[i + 2], objects[i + 3]);
  const address = newArray(length, 8);
  const start = (address + ${ARRAY.elements}) / 8;
  if (length > 64) doubles.set(numbers.subarray(0, length), start);
  else for (let i = 0; i < length; i++) doubles[start + i] = numbers[i];
  if (numbers.length <= 16384) spareBuffers.push(numbers);
  return address;
}`,

  receive: `let messageStart = 0;
let cursor = 0;

/** Reading runs none of the user's code and allocates nothing in the module, so one cursor is enough. */
function receive(address, read) {
  address >>>= 0;
  refreshViews();
  cursor = messageStart = (address + ${ARRAY.elements}) >>> 3;
  const value = read();
  ${DROP_ARRAY}(address, 8);
  return value;
}`,

  next: `function next() {
  return doubles[cursor++];
}`,

  nextBigInt: `function nextBigInt() {
  return BigInt(next()) | (BigInt(next()) << 32n);
}`,

  readNodes: `/** From the last node to the first, so that each finds its children done. */
function readNodes(readers) {
  const nodes = new Array(next());
  const end = messageStart + next();
  for (let i = nodes.length - 1, after = end; i >= 0; i--) {
    cursor = after = messageStart + doubles[after - 1];
    nodes[i] = readers[next()](nodes);
  }
  cursor = end;
  return nodes[0];
}`,
} as const;
