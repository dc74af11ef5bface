/** The body of an innermost loop as one straight line: where paths meet, a choice stands for each parameter. */
import { newValue } from "../../builder.ts";
import type { BlockId, Instruction, Value } from "../../program.ts";
import type { ScalarType } from "../../types.ts";
import type { Forest, Loop } from "../loops/forest.ts";
import { ORDERINGS } from "../ranges/facts.ts";

/** `select` has the operands `(condition, then, otherwise)`, and `copy` has one. */
export interface Choice {
  readonly op: "select" | "min" | "max" | "copy";
  readonly args: readonly Value[];
  readonly results: readonly Value[];
}

export type Step = Instruction | Choice;

export class FlatBody {
  readonly steps: Step[] = [];

  /** The loop has no `switch`. */
  constructor(
    private readonly forest: Forest,
    private readonly loop: Loop,
  ) {
    for (const id of loop.blocks) {
      const { params, instructions } = forest.func.blocks[id];
      if (id !== loop.header) {
        params.forEach((param, index) => {
          const args = [this.passed(forest.tree.parent[id], id, index, new Map())];
          this.steps.push({ op: "copy", args, results: [param] });
        });
      }
      for (const instruction of instructions) this.steps.push(instruction);
    }
  }

  /** What an iteration passes to a parameter of the header. This may add steps. */
  next(position: number): Value {
    return this.passed(this.loop.header, this.loop.header, position, new Map());
  }

  /** What reaches a parameter of `target` from the end of `from`. Paths that miss `target` do not matter. */
  private passed(from: BlockId, target: BlockId, index: number, known: Map<BlockId, Value | undefined>): Value {
    const visit = (id: BlockId): Value | undefined => {
      if (!known.has(id)) known.set(id, this.forest.contains(this.loop, id) ? leave(id) : undefined);
      return known.get(id);
    };
    const enter = (id: BlockId): Value | undefined => (id === this.loop.header ? undefined : visit(id));
    const leave = (id: BlockId): Value | undefined => {
      const { terminator } = this.forest.func.blocks[id];
      if (terminator.op === "jump")
        return terminator.target === target ? terminator.args[index] : enter(terminator.target);
      if (terminator.op !== "branch") return undefined;
      const [then, otherwise] = [enter(terminator.then), enter(terminator.otherwise)];
      if (then === undefined || otherwise === undefined || then === otherwise) return then ?? otherwise;
      return this.choose(terminator.args[0], then, otherwise);
    };
    return visit(from)!;
  }

  private choose(condition: Value, then: Value, otherwise: Value): Value {
    const { func, definitions } = this.forest;
    const type = func.valueTypes[then] as ScalarType;
    const results = [newValue(func, type)];
    const test = definitions[condition];
    const side = test?.op === "binary" ? ORDERINGS[test.operator]?.side : undefined;
    const isExtreme =
      side && type.family !== "float" && type.bits < 64 && [then, otherwise].every((each) => test!.args.includes(each));
    if (isExtreme)
      this.steps.push({ op: side > 0 === (test!.args[0] === then) ? "min" : "max", args: [then, otherwise], results });
    else this.steps.push({ op: "select", args: [condition, then, otherwise], results });
    return results[0];
  }
}
