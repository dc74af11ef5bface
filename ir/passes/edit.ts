/** Small rewrites of blocks and instructions that many passes need. */
import { Builder, newBlock, newValue } from "../builder.ts";
import { ENTRY, reversePostorder } from "../cfg.ts";
import type { Block, BlockId, Func, Instruction, Terminator, Value } from "../program.ts";

/** The same object if no operand changes. */
export function mapArgs<User extends Instruction | Terminator>(user: User, replace: (value: Value) => Value): User {
  const { args } = user;
  let replaced: Value[] | undefined;
  for (let index = 0; index < args.length; index++) {
    const arg = replace(args[index]);
    if (arg !== args[index]) (replaced ??= args.slice())[index] = arg;
  }
  return replaced === undefined ? user : { ...user, args: replaced };
}

export function mapTargets(terminator: Terminator, replace: (target: BlockId) => BlockId): Terminator {
  switch (terminator.op) {
    case "jump":
      return { ...terminator, target: replace(terminator.target) };
    case "branch":
      return { ...terminator, then: replace(terminator.then), otherwise: replace(terminator.otherwise) };
    case "switch": {
      const cases = terminator.cases.map(({ value, target }) => ({ value, target: replace(target) }));
      return { ...terminator, cases, otherwise: replace(terminator.otherwise) };
    }
    default:
      return terminator;
  }
}

export function jump(target: BlockId, args: readonly Value[] = []): Terminator {
  return { op: "jump", target, args };
}

export function addBlock(func: Func, block: Block): BlockId {
  return (func.blocks.push(block) - 1) as BlockId;
}

/** Values that stand for others, possibly through several steps. */
export class Replacements extends Map<Value, Value> {
  readonly resolve = (value: Value): Value => {
    let last = value;
    for (let next = this.get(last); next !== undefined; next = this.get(last)) last = next;
    if (last !== value) this.set(value, last);
    return last;
  };

  applyTo(func: Func): void {
    if (this.size === 0) return;
    for (const block of func.blocks) {
      block.instructions = block.instructions.map((instruction) => mapArgs(instruction, this.resolve));
      block.terminator = mapArgs(block.terminator, this.resolve);
    }
  }
}

/** Indexed by `Value`: the instruction that gives it, unless it is a parameter. */
export function findDefinitions(func: Func): (Instruction | undefined)[] {
  const definitions = new Array<Instruction | undefined>(func.valueTypes.length).fill(undefined);
  for (const { instructions } of func.blocks) {
    for (const instruction of instructions) for (const result of instruction.results) definitions[result] = instruction;
  }
  return definitions;
}

/** Keeps the reachable blocks, and numbers them in reverse postorder. */
export function sortBlocks(func: Func): void {
  const order = reversePostorder(func);
  if (order.length === func.blocks.length && order.every((block, index) => block === index)) return;
  const renumbered = new Array<BlockId>(func.blocks.length);
  order.forEach((block, index) => (renumbered[block] = index as BlockId));
  func.blocks = order.map((block) => func.blocks[block]);
  for (const block of func.blocks) block.terminator = mapTargets(block.terminator, (target) => renumbered[target]);
}

/** Appends a copy of the blocks of `source`, which must all be reachable, with fresh values. Gives the copy's entry. */
export function copyBlocks(source: Func, destination: Func): BlockId {
  const offset = destination.blocks.length;
  const copies = new Array<Value | undefined>(source.valueTypes.length).fill(undefined);
  const copy = (value: Value): Value => (copies[value] ??= newValue(destination, source.valueTypes[value]));
  for (const { params, instructions, terminator } of source.blocks) {
    destination.blocks.push({
      params: params.map(copy),
      instructions: instructions.map((each) => ({
        ...each,
        args: each.args.map(copy),
        results: each.results.map(copy),
      })),
      terminator: mapTargets(mapArgs(terminator, copy), (target) => (target + offset) as BlockId),
    });
  }
  return offset as BlockId;
}

/** Moves the entry's code and parameters to a new block, which can be jumped to. The caller fills the empty entry. */
export function detachEntry(func: Func): { readonly entry: Builder; readonly body: BlockId } {
  const old = func.blocks[ENTRY];
  const body = newBlock(
    func,
    old.params.map((param) => func.valueTypes[param]),
  );
  func.blocks[ENTRY] = func.blocks[body];
  func.blocks[body] = old;
  return { entry: new Builder(func, ENTRY), body };
}

/** Turns the tail call that ends a block, if any, into a call and a `return`. */
export function demoteTailCall(func: Func, block: Block, resultTypes = func.results): void {
  const { terminator } = block;
  if (terminator.op !== "tail_call" && terminator.op !== "tail_call_closure") return;
  const { args, at } = terminator;
  const results = resultTypes.map((type) => newValue(func, type));
  block.instructions.push(
    terminator.op === "tail_call"
      ? { op: "call", callee: terminator.callee, args, results, at }
      : { op: "call_closure", args, results, at },
  );
  block.terminator = { op: "return", args: results };
}
