import { printInstruction, printTerminator } from "./print.ts";
import type { BlockId, Func, Instruction, Program, Terminator } from "./program.ts";

interface Visitor {
  enter?(block: BlockId): void;
  instruction(instruction: Instruction, block: BlockId): void;
  terminator(terminator: Terminator, block: BlockId): void;
}

/** A walk over one function that knows where it is, so that a failed check can say so. */
export class Inspection {
  private block = 0;
  /** The index of the current instruction: -1 at the block's parameters, one past the last at its terminator. */
  private index = -1;

  constructor(
    readonly program: Program,
    readonly func: Func,
    readonly order: readonly BlockId[],
  ) {}

  walk(visitor: Visitor): void {
    for (const block of this.order) {
      const { instructions, terminator } = this.func.blocks[block];
      this.block = block;
      this.index = -1;
      visitor.enter?.(block);
      while (++this.index < instructions.length) visitor.instruction(instructions[this.index], block);
      visitor.terminator(terminator, block);
    }
  }

  fail(message: string): never {
    throw new Error(`invalid IR: in ${this.func.name}, block${this.block}, at ${this.place()}: ${message}`);
  }

  private place(): string {
    const { instructions, terminator } = this.func.blocks[this.block];
    if (this.index < 0) return "its start";
    const isLast = this.index === instructions.length;
    const text = isLast ? printTerminator(terminator) : printInstruction(this.func, instructions[this.index]);
    return `\`${text.length > 200 ? `${text.slice(0, 200)}…` : text}\``;
  }
}
