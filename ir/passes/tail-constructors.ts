/**
 * Makes a self-call inside constructors in tail position run in constant stack. The function becomes two loops: one goes
 * down and keeps each constructor's other fields in a linked frame, and one comes back up and builds the result.
 *
 *     map(x :: rest) = f(x) :: map(rest)       down(x :: rest, frames) = down(rest, Frame(f(x), frames))
 *     map(Nil)       = Nil                     down(Nil, frames)       = up(Nil, frames)
 *                                              up(list, Frame(y, more)) = up(y :: list, more)
 *                                              up(list, Top)            = list
 *
 * No value ever has a hole. A frame has the shape of the cell that it stands for, so `reuse-cells` turns the matched cell
 * into the frame and the frame into the result. This is the zipper of Lorenzen, Leijen and Swierstra, "FP²: Fully in-Place
 * Functional Programming" (2023).
 */
import { Builder, newBlock, newValue } from "../builder.ts";
import type { Block, BlockId, Func, Instruction, Program, Value } from "../program.ts";
import { SCALARS, type DataType } from "../types.ts";
import { demoteTailCall, detachEntry, jump } from "./edit.ts";
import { endsInSelfCall } from "./self-tail-calls.ts";

interface Wrapper {
  readonly make: Instruction & { readonly op: "make" };
  /** The position of the field that the recursion fills. */
  readonly hole: number;
}

interface CallSite {
  readonly call: Instruction;
  /** From the innermost constructor to the one that is returned. */
  readonly wrappers: readonly Wrapper[];
}

export function loopTailConstructors(func: Func, program: Program): void {
  const sites = new Map<Block, CallSite>();
  for (const block of func.blocks) {
    const site = findCallSite(func, block);
    if (site !== undefined) sites.set(block, site);
  }
  if (sites.size === 0) return;

  const frameType = program.types.data(`frame of ${func.name}`, true);
  frameType.boxed = true;
  frameType.variants.push({ name: "Top", fields: [] });
  for (const site of sites.values()) {
    const fields = savedValues(site)
      .map((value) => func.valueTypes[value])
      .toSpliced(linkIndex(site), 0, frameType);
    frameType.variants.push({ name: `Call${frameType.variants.length}`, fields });
  }

  const blocks = func.blocks.slice();
  const { entry, body: down } = detachEntry(func);
  const frames = newValue(func, frameType);
  func.blocks[down].params = [...func.blocks[down].params, frames];
  entry.end({ op: "jump", target: down }, [
    ...entry.block.params,
    entry.emit({ op: "make", variant: 0 }, [], frameType),
  ]);
  const up = buildUnwinding(func, frameType, [...sites.values()]);

  let variant = 0;
  for (const block of blocks) {
    const site = sites.get(block);
    if (site !== undefined) {
      const moved = new Set([site.call, ...site.wrappers.map(({ make }) => make)]);
      const frame = newValue(func, frameType);
      block.instructions = block.instructions.filter((instruction) => !moved.has(instruction));
      block.instructions.push({
        op: "make",
        variant: ++variant,
        args: savedValues(site).toSpliced(linkIndex(site), 0, frames),
        results: [frame],
      });
      block.terminator = jump(down, [...site.call.args, frame]);
    } else if (endsInSelfCall(func, block)) {
      block.terminator = jump(down, [...block.terminator.args, frames]);
    } else {
      demoteTailCall(func, block);
      if (block.terminator.op === "return") block.terminator = jump(up, [frames, ...block.terminator.args]);
    }
  }
}

/** What may stand between the call and the `return`: nothing can tell whether it ran before the call or after. */
const MOVABLE: ReadonlySet<Instruction["op"]> = new Set(["const", "const_array", "site", "make", "closure", "field"]);

function findCallSite(func: Func, { instructions, terminator }: Block): CallSite | undefined {
  if (terminator.op !== "return") return undefined;
  const position = instructions.findLastIndex(({ op }) => !MOVABLE.has(op));
  const call = instructions[position] as Instruction | undefined;
  if (call?.op !== "call" || call.callee !== func.name) return undefined;

  const wrappers: Wrapper[] = [];
  const pending = new Set(call.results);
  let [outermost] = call.results;
  for (const make of instructions.slice(position + 1)) {
    const uses = make.args.filter((arg) => pending.has(arg));
    if (uses.length === 0) continue;
    if (make.op !== "make" || uses.length > 1 || uses[0] !== outermost) return undefined;
    wrappers.push({ make, hole: make.args.indexOf(outermost) });
    pending.add((outermost = make.results[0]));
  }
  // The other results are `mut` parameters, which must come back from the call unchanged.
  const isReturned = terminator.args.every((arg, index) => arg === (index === 0 ? outermost : call.results[index]));
  return wrappers.length > 0 && isReturned ? { call, wrappers } : undefined;
}

function savedValues({ wrappers }: CallSite): Value[] {
  return wrappers.flatMap(({ make, hole }) => make.args.toSpliced(hole, 1));
}

/** The link to the next frame stands where the hole does, so that reusing a cell leaves its other fields alone. */
function linkIndex({ wrappers }: CallSite): number {
  return wrappers[0].hole;
}

/** Gives the head of the loop, which takes the frames and the results so far. */
function buildUnwinding(func: Func, frameType: DataType, sites: readonly CallSite[]): BlockId {
  const head = newBlock(func, [frameType, ...func.results]);
  const [frame, inner, ...carried] = func.blocks[head].params;
  const builder = new Builder(func, head);
  const cases = sites.map((site, position) => {
    const variant = position + 1;
    const target = newBlock(func);
    builder.enter(target);
    const saved = frameType.variants[variant].fields.map((type, index) =>
      builder.emit({ op: "field", variant, index }, [frame], type),
    );
    const [next] = saved.splice(linkIndex(site), 1);
    const result = site.wrappers.reduce((value, { make, hole }) => {
      const fields = saved.splice(0, make.args.length - 1).toSpliced(hole, 0, value);
      return builder.emit({ op: "make", variant: make.variant }, fields, func.valueTypes[make.results[0]]);
    }, inner);
    builder.end({ op: "jump", target: head }, [next, result, ...carried]);
    return { value: variant, target };
  });
  const done = newBlock(func);
  builder.enter(done);
  builder.end({ op: "return" }, [inner, ...carried]);
  builder.enter(head);
  builder.end({ op: "switch", cases, otherwise: done }, [builder.emit({ op: "tag" }, [frame], SCALARS.i32)]);
  return head;
}
