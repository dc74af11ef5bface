/**
 * One walk down the dominator tree that replaces whatever is already known: operations on constants, parts of a value
 * that was just made, calls of a known closure, a computation or check that an earlier one repeats, and tests whose
 * outcome is certain. It follows only the edges that can be taken, so one constant settles a whole chain of branches.
 */
import { binaryFunction, convertFunction, reinterpretFunction, unaryFunction } from "../../arithmetic.ts";
import { dominators, positions, predecessors, reversePostorder, successors } from "../../cfg.ts";
import { append } from "../../graph.ts";
import type { BlockId, Constant, Func, Instruction, Terminator, Value } from "../../program.ts";
import { isManaged, SCALARS, type DataType, type ScalarType } from "../../types.ts";
import { edgeFacts } from "../edge-facts.ts";
import { jump, mapArgs, Replacements, sortBlocks } from "../edit.ts";
import { ScopedMap } from "../scoped-map.ts";
import { ConstantPool } from "./constants.ts";
import { MIRRORED, reduce } from "./identities.ts";

export function fold(func: Func): void {
  new Folding(func).run();
  sortBlocks(func);
}

/** What becomes of an instruction: a value that equals its result, an instruction to keep, or nothing. */
type Folded = Value | Instruction | undefined;

class Folding {
  private readonly order: readonly BlockId[];
  private readonly preorder: readonly BlockId[];
  private readonly pool: ConstantPool;
  private readonly replacements = new Replacements();
  private readonly definitions = new Map<Value, Instruction>();
  /** For an array that came from updating another in ways that keep the length, the first of them. */
  private readonly lengthSources = new Map<Value, Value>();
  private readonly computed: ScopedMap<string, Instruction>;
  private readonly tested: ScopedMap<Value, number>;
  private block = 0 as BlockId;

  constructor(private readonly func: Func) {
    this.order = reversePostorder(func);
    const tree = dominators(func, this.order);
    this.preorder = tree.preorder;
    this.pool = new ConstantPool(func);
    this.computed = new ScopedMap(tree);
    this.tested = new ScopedMap(tree);
  }

  run(): void {
    const { func, order, replacements } = this;
    const facts = edgeFacts(func, order);
    const position = positions(func, order);
    const sources = predecessors(func, order);
    const arrivals = new Map<BlockId, (readonly Value[])[]>([[this.block, []]]);
    for (const id of this.preorder) {
      const incoming = arrivals.get(id);
      if (incoming === undefined) continue;
      const block = func.blocks[(this.block = id)];
      const fact = facts.get(id);
      if (fact !== undefined) this.learn(replacements.resolve(fact.tested), fact.equals);
      if (incoming.length > 0 && sources[id].every((source) => position[source] < position[id])) {
        block.params.forEach((param, index) => {
          if (incoming.every((args) => args[index] === incoming[0][index])) replacements.set(param, incoming[0][index]);
        });
      }
      block.instructions = this.instructions(block.instructions);
      block.terminator = this.terminator(mapArgs(block.terminator, replacements.resolve));
      for (const target of successors(block.terminator)) append(arrivals, target, block.terminator.args);
    }
    this.pool.defineAll();
  }

  private instructions(instructions: readonly Instruction[]): Instruction[] {
    const kept: Instruction[] = [];
    for (const instruction of instructions) {
      const folded = this.instruction(mapArgs(instruction, this.replacements.resolve));
      if (typeof folded === "number") this.replacements.set(instruction.results[0], folded);
      if (typeof folded !== "object") continue;
      if (folded.results.length === 1) this.definitions.set(folded.results[0], folded);
      kept.push(folded);
    }
    return kept;
  }

  private learn(value: Value, constant: number): void {
    const definition = this.definitions.get(value);
    this.tested.set(this.block, value, constant);
    if (definition?.op === "unary" && this.scalarType(value) === SCALARS.bool) {
      this.tested.set(this.block, definition.args[0], constant ^ 1);
    }
  }

  private constantOf(value: Value): Constant | undefined {
    return this.pool.constantOf(value) ?? this.tested.get(this.block, value);
  }

  private scalarType(value: Value): ScalarType {
    return this.func.valueTypes[value] as ScalarType;
  }

  private instruction(instruction: Instruction): Folded {
    const { args, results } = instruction;
    const source = this.definitions.get(args[0]);
    const constant = (value: Constant): Value => this.pool.valueOf(this.scalarType(results[0]), value);
    switch (instruction.op) {
      case "const":
        return constant(instruction.value);
      case "binary":
        return this.binary(instruction);
      case "unary":
      case "convert":
      case "reinterpret":
        return this.unary(instruction);
      case "check_divisor":
        return this.constantOf(args[0]) ? undefined : this.numbered(instruction, `/${args[0]}`);
      case "check_index": {
        const index = this.constantOf(args[0]) ?? -1;
        const passes = index >= 0 && index < (this.constantOf(args[1]) ?? 0);
        return passes ? undefined : this.numbered(instruction, `<${args[0]},${args[1]}`);
      }
      case "tag":
        if (source?.op === "make") return constant(source.variant);
        if ((this.func.valueTypes[args[0]] as DataType).variants.length === 1) return constant(0);
        return this.numbered(instruction, `tag${args[0]}`);
      case "field":
        if (source?.op === "make" && source.variant === instruction.variant) return source.args[instruction.index];
        return this.numbered(instruction, `${args[0]}.${instruction.variant}.${instruction.index}`);
      case "array_len": {
        const first = this.lengthSources.get(args[0]) ?? args[0];
        const origin = this.definitions.get(first);
        if (origin?.op === "array_new") return constant(origin.args.length);
        if (origin?.op === "const_array") return constant(origin.values.length);
        return this.numbered(instruction, `len${first}`);
      }
      case "array_get": {
        const index = (this.constantOf(args[1]) ?? -1) as number;
        if (source?.op === "const_array" && index in source.values) return constant(source.values[index]);
        if (source?.op === "array_new" && index in source.args) return source.args[index];
        const wasJustSet = (source?.op === "array_set" || source?.op === "array_put") && source.args[1] === args[1];
        if (wasJustSet && !isManaged(this.func.valueTypes[results[0]])) return source.args[2];
        return this.numbered(instruction, `${args[0]}[${args[1]}`);
      }
      case "vector":
        return this.numbered(instruction, `${instruction.operator} ${this.scalarType(results[0]).name} ${args.join()}`);
      case "array_set":
      case "array_take":
      case "array_put":
      case "array_reserve":
        this.lengthSources.set(results[0], this.lengthSources.get(args[0]) ?? args[0]);
        return instruction;
      case "call_closure":
        if (source?.op !== "closure") return instruction;
        return { ...instruction, op: "call", callee: source.callee, args: [...source.args, ...args.slice(1)] };
      default:
        return instruction;
    }
  }

  /** Value numbering: `key` is equal for instructions that must give the same result, or pass the same check. */
  private numbered(instruction: Instruction, key: string): Folded {
    const earlier = this.computed.get(this.block, key);
    if (earlier !== undefined) return earlier.results.at(0);
    this.computed.set(this.block, key, instruction);
    return instruction;
  }

  private binary(instruction: Instruction & { readonly op: "binary" }): Folded {
    const { operator, args, results } = instruction;
    const type = this.scalarType(args[0]);
    const resultType = this.scalarType(results[0]);
    const left = this.constantOf(args[0]);
    const right = this.constantOf(args[1]);
    // A division by zero is behind a check that fails, so it never runs.
    const isUndefined = (operator === "div" || operator === "rem") && type.family !== "float" && !right;
    if (left !== undefined && right !== undefined && !isUndefined) {
      return this.pool.valueOf(resultType, binaryFunction(operator, type)!(left, right));
    }
    const mirrored = MIRRORED[operator];
    if (left !== undefined && mirrored !== undefined) {
      return this.binary({ ...instruction, operator: mirrored, args: [args[1], args[0]] });
    }
    const other = args[0] === args[1] ? "same" : right;
    const reduced = other === undefined ? undefined : reduce(operator, type, other);
    if (reduced === "left") return args[0];
    if (reduced !== undefined) return this.pool.valueOf(resultType, resultType.bits === 64 ? BigInt(reduced) : reduced);
    const isMirrored = mirrored !== undefined && args[0] > args[1];
    return this.numbered(instruction, isMirrored ? args[1] + mirrored + args[0] : args[0] + operator + args[1]);
  }

  private unary(instruction: Instruction): Folded {
    const [operand] = instruction.args;
    const from = this.scalarType(operand);
    const to = this.scalarType(instruction.results[0]);
    if (instruction.op === "convert" && from === to) return operand;
    const constant = this.constantOf(operand);
    if (constant === undefined) {
      return this.numbered(
        instruction,
        `${instruction.op === "unary" ? instruction.operator : instruction.op + to.name} ${operand}`,
      );
    }
    if (instruction.op === "unary") return this.pool.valueOf(to, unaryFunction(instruction.operator, from)!(constant));
    const apply = instruction.op === "convert" ? convertFunction(from, to) : reinterpretFunction(from);
    return this.pool.valueOf(to, apply(constant));
  }

  private terminator(terminator: Terminator): Terminator {
    const { args } = terminator;
    const source = this.definitions.get(args[0]);
    const constant = this.constantOf(args[0]);
    switch (terminator.op) {
      case "branch": {
        const { then, otherwise } = terminator;
        if (constant !== undefined) return jump(constant ? then : otherwise);
        return source?.op === "unary"
          ? { ...terminator, args: source.args, then: otherwise, otherwise: then }
          : terminator;
      }
      case "switch":
        if (constant === undefined) return terminator;
        return jump(terminator.cases.find(({ value }) => value === constant)?.target ?? terminator.otherwise);
      case "tail_call_closure":
        if (source?.op !== "closure") return terminator;
        return { ...terminator, op: "tail_call", callee: source.callee, args: [...source.args, ...args.slice(1)] };
      default:
        return terminator;
    }
  }
}
