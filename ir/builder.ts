import type { Block, BlockId, Constant, Exit, Func, Operation, SourcePoint, Value } from "./program.ts";
import type { Type } from "./types.ts";

export function newFunc(name: string, results: readonly Type[], inline = false): Func {
  return { name, results, blocks: [], valueTypes: [], borrowed: [], inline };
}

export function newValue(func: Func, type: Type): Value {
  return (func.valueTypes.push(type) - 1) as Value;
}

/** A new block, which ends in `unreachable` until it is given a terminator. */
export function newBlock(func: Func, paramTypes: readonly Type[] = []): BlockId {
  const params = paramTypes.map((type) => newValue(func, type));
  return (func.blocks.push({ params, instructions: [], terminator: { op: "unreachable", args: [] } }) - 1) as BlockId;
}

/** Appends instructions to one block of a function at a time. */
export class Builder {
  /** Where in the source the next instructions come from. */
  at?: SourcePoint;

  constructor(
    readonly func: Func,
    public current: BlockId,
  ) {}

  get block(): Block {
    return this.func.blocks[this.current];
  }

  typeOf(value: Value): Type {
    return this.func.valueTypes[value];
  }

  /** Continues in `block`, and gives its parameters. */
  enter(block: BlockId): readonly Value[] {
    this.current = block;
    return this.block.params;
  }

  emitMany(operation: Operation, args: readonly Value[], resultTypes: readonly Type[]): Value[] {
    const results = resultTypes.map((type) => newValue(this.func, type));
    this.block.instructions.push(this.located({ ...operation, args, results }));
    return results;
  }

  emit(operation: Operation, args: readonly Value[], resultType: Type): Value {
    return this.emitMany(operation, args, [resultType])[0];
  }

  constant(type: Type, value: Constant): Value {
    return this.emit({ op: "const", value }, [], type);
  }

  end(exit: Exit, args: readonly Value[] = []): void {
    this.block.terminator = this.located({ ...exit, args });
  }

  private located<User extends Operation | Exit>(user: User): User {
    return this.at ? { ...user, at: this.at } : user;
  }
}
