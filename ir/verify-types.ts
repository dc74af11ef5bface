/** Works out the signature that each instruction must have, from the type it acts on, and compares. */
import { binaryFunction, isComparison, isConstantOf, unaryFunction } from "./arithmetic.ts";
import { importSignature, paramTypes, type Signature } from "./operations.ts";
import { printType, printTypes } from "./print.ts";
import type { Constant, Func, Instruction, Terminator, Value } from "./program.ts";
import { isManaged, SCALARS, TOKEN, type ScalarType, type Type } from "./types.ts";
import { vectorOfElements, vectorSignature } from "./vectors.ts";
import type { Inspection } from "./verify-walk.ts";

const { i32, bool, u8 } = SCALARS;

export function verifyTypes(inspection: Inspection): void {
  const rules = new TypeRules(inspection);
  inspection.walk({
    instruction(instruction) {
      const { args, results } = rules.signature(instruction);
      rules.expect("operands", rules.typesOf(instruction.args), args);
      rules.expect("results", rules.typesOf(instruction.results), results);
    },
    terminator: (terminator) => rules.expect("operands", rules.typesOf(terminator.args), rules.operands(terminator)),
  });
}

function takes(args: readonly Type[], ...results: Type[]): Signature {
  return { args, results };
}

class TypeRules {
  constructor(private readonly at: Inspection) {}

  typesOf(values: readonly Value[]): Type[] {
    return values.map((value) => this.at.func.valueTypes[value]);
  }

  expect(what: string, actual: readonly Type[], wanted: readonly Type[]): void {
    if (actual.length === wanted.length && actual.every((type, index) => type === wanted[index])) return;
    this.at.fail(`the ${what} are (${printTypes(actual)}), but must be (${printTypes(wanted)})`);
  }

  signature(instruction: Instruction): Signature {
    const { types, imports, counted } = this.at.program;
    const { args, results } = instruction;
    switch (instruction.op) {
      case "const":
        return takes([], this.holding(this.first(results, "scalar"), [instruction.value]));
      case "const_array": {
        const array = this.first(results, "array");
        if (array.element.kind !== "scalar") this.at.fail("the elements must be scalars");
        this.holding(array.element, instruction.values);
        return takes([], array);
      }
      case "site":
        return takes([], i32);
      case "binary": {
        const type = this.first(args, "scalar");
        if (!binaryFunction(instruction.operator, type)) this.at.fail(`${type.name} lacks this operator`);
        return takes([type, type], isComparison(instruction.operator) ? bool : type);
      }
      case "unary": {
        const type = this.first(args, "scalar");
        if (!unaryFunction(instruction.operator, type)) this.at.fail(`${type.name} lacks this operator`);
        return takes([type], type);
      }
      case "convert":
        if (this.first(results, "scalar") === bool) this.at.fail("nothing converts to bool");
        return takes([this.first(args, "scalar")], this.first(results, "scalar"));
      case "reinterpret": {
        const from = this.first(args, "scalar");
        const partner = { f32: SCALARS.u32, f64: SCALARS.u64, u32: SCALARS.f32, u64: SCALARS.f64 }[from.name as string];
        return takes([from], partner ?? this.at.fail(`${from.name} cannot be reinterpreted`));
      }
      case "select": {
        const type = this.first(results, "scalar");
        return takes([bool, type, type], type);
      }
      case "vector": {
        const vector = this.first(instruction.operator === "splat" ? results : args, "vector");
        const [result = vector] = this.typesOf(results);
        return (
          vectorSignature(instruction.operator, vector, result) ?? this.at.fail(`${vector.name} lacks this operator`)
        );
      }
      case "check_index":
        return takes([i32, i32, i32]);
      case "check_divisor":
        return takes([this.integer(args), i32]);

      case "make":
        return takes(this.fields(results, instruction.variant), this.first(results, "data"));
      case "const_cell": {
        const fields = this.fields(results, instruction.variant);
        const data = this.first(results, "data");
        if (!data.boxed || fields.length === 0) this.at.fail("the variant has no cell");
        if (fields.length !== instruction.values.length) this.at.fail("each field needs one constant");
        fields.forEach((field, index) => {
          if (field.kind !== "scalar") return this.at.fail("the fields must be scalars");
          this.holding(field, [instruction.values[index]]);
        });
        return takes([], data);
      }
      case "tag":
        return takes([this.first(args, "data")], i32);
      case "field":
        return takes([this.first(args, "data")], this.field(args, instruction.variant, instruction.index));

      case "array_new": {
        const array = this.first(results, "array");
        return takes(new Array<Type>(args.length).fill(array.element), array);
      }
      case "array_len":
      case "array_get":
      case "array_set":
      case "array_take":
      case "array_put":
      case "array_push":
      case "array_pop":
      case "array_append":
      case "array_reserve":
      case "array_is_unique":
      case "array_own":
      case "array_truncate": {
        const array = this.first(args, "array");
        const { element } = array;
        return {
          array_len: takes([array], i32),
          array_get: takes([array, i32], element),
          array_set: takes([array, i32, element], array),
          array_take: takes([array, i32], array, element),
          array_put: takes([array, i32, element], array),
          array_push: takes([array, element], array),
          array_pop: takes([array], array, element),
          array_append: takes([array, array, i32, i32], array),
          array_reserve: takes([array, i32], array),
          array_truncate: takes([array, i32], array),
          array_is_unique: takes([array], array, bool),
          array_own: takes([array], array),
        }[instruction.op];
      }
      case "array_grow": {
        const array = this.first(args, "array");
        if (isManaged(array.element)) this.at.fail("the elements cannot be managed");
        return takes([array, SCALARS.u32], array);
      }
      case "array_load":
      case "array_store": {
        const array = this.first(args, "array");
        const vector = vectorOfElements(array.element) ?? this.at.fail("the elements must be scalars");
        if (instruction.op === "array_store") return takes([array, i32, vector], array);
        const isWord = array.element === u8 && this.typesOf(results)[0] === SCALARS.u64;
        return takes([array, i32], isWord ? SCALARS.u64 : vector);
      }

      case "call": {
        const callee = this.callee(instruction.callee);
        return { args: paramTypes(callee), results: callee.results };
      }
      case "closure": {
        const callee = this.callee(instruction.callee);
        if (callee.borrowed.length > 0) this.at.fail("the target of a closure cannot borrow parameters");
        const params = paramTypes(callee);
        return takes(params.slice(0, args.length), types.closure(params.slice(args.length), callee.results));
      }
      case "call_closure":
        return this.closureCall(args);
      case "call_import":
        return importSignature(imports.get(instruction.callee) ?? this.at.fail("there is no such import"));
      case "write":
        return takes([types.array(u8)]);
      case "flush":
        return takes([]);
      case "global_get":
        return takes([], this.global(instruction.global));
      case "global_set":
        return takes([this.global(instruction.global)]);

      case "ref_new":
        return takes([this.first(results, "ref").content], this.first(results, "ref"));
      case "ref_get":
      case "ref_take":
        return takes([this.first(args, "ref")], this.first(args, "ref").content);
      case "ref_put":
        return takes([this.first(args, "ref"), this.first(args, "ref").content]);
      case "ref_is_full":
        return takes([this.first(args, "ref")], bool);
      case "ref_same": {
        const type = this.first(args, this.typesOf(args)[0]?.kind === "weak" ? "weak" : "ref");
        return takes([type, type], bool);
      }
      case "weak_new":
        return takes([this.first(args, "ref")], types.ref("weak", this.first(args, "ref").content));
      case "weak_is_alive":
        return takes([this.first(args, "weak")], bool);
      case "weak_upgrade":
        return takes([this.first(args, "weak")], types.ref("ref", this.first(args, "weak").content));

      case "to_address":
        return takes([this.object(args)], SCALARS.u32);
      case "from_address":
        return takes([SCALARS.u32], this.object(results));

      case "dup":
      case "drop":
        if (!counted) this.at.fail("references are not counted yet");
        return takes([this.typesOf(args)[0] ?? this.at.fail("an operand is missing")]);
      case "open": {
        if (!counted) this.at.fail("references are not counted yet");
        const type = this.first(args, "data");
        const hasCell = this.fields(args, instruction.variant).length > 0 && type.boxed;
        const kept = instruction.kept.map((index) => this.field(args, instruction.variant, index));
        return { args: [type, ...kept], results: hasCell && results.length > 0 ? [TOKEN] : [] };
      }
      case "remake":
        return takes([TOKEN, ...this.fields(results, instruction.variant)], this.first(results, "data"));
    }
  }

  operands(terminator: Terminator): readonly Type[] {
    const { func, program } = this.at;
    switch (terminator.op) {
      case "jump":
        return this.typesOf(func.blocks[terminator.target].params);
      case "branch":
        return [bool];
      case "switch": {
        const values = terminator.cases.map(({ value }) => value);
        if (this.integer(terminator.args).bits > 32) this.at.fail("the operand has more than 32 bits");
        if (new Set(values).size < values.length) this.at.fail("a case is repeated");
        return [this.holding(this.integer(terminator.args), values)];
      }
      case "return":
        return func.results;
      case "tail_call":
        this.expect("callee's results", this.callee(terminator.callee).results, func.results);
        return paramTypes(this.callee(terminator.callee));
      case "tail_call_closure":
        this.expect("callee's results", this.closureCall(terminator.args).results, func.results);
        return this.closureCall(terminator.args).args;
      case "panic":
        return [program.types.array(u8), i32];
      case "unreachable":
        return [];
    }
  }

  private first<Kind extends Type["kind"]>(values: readonly Value[], kind: Kind): Type & { kind: Kind } {
    if (values.length === 0) this.at.fail("an operand or result is missing");
    const type = this.at.func.valueTypes[values[0]];
    if (type.kind !== kind) this.at.fail(`v${values[0]} has the type ${printType(type)}, which is no ${kind} type`);
    return type as Type & { kind: Kind };
  }

  private object(values: readonly Value[]): Type {
    const kind = this.typesOf(values)[0]?.kind;
    return this.first(values, kind === "closure" || kind === "ref" ? kind : "array");
  }

  private integer(values: readonly Value[]): ScalarType {
    const type = this.first(values, "scalar");
    return type.family === "signed" || type.family === "unsigned" ? type : this.at.fail("it needs an integer");
  }

  private holding(type: ScalarType, constants: ArrayLike<Constant>): ScalarType {
    for (const constant of Array.from(constants)) {
      if (!isConstantOf(type, constant)) this.at.fail(`the ${typeof constant} ${constant} is no ${type.name}`);
    }
    return type;
  }

  private fields(values: readonly Value[], variant: number): readonly Type[] {
    return this.first(values, "data").variants[variant]?.fields ?? this.at.fail("there is no such variant");
  }

  private field(values: readonly Value[], variant: number, index: number): Type {
    return this.fields(values, variant)[index] ?? this.at.fail("there is no such field");
  }

  private callee(name: string): Func {
    return this.at.program.functions.get(name) ?? this.at.fail("there is no such function");
  }

  private global(name: string): Type {
    return this.at.program.globals.get(name)?.type ?? this.at.fail("there is no such global");
  }

  private closureCall(args: readonly Value[]): Signature {
    const closure = this.first(args, "closure");
    return { args: [closure, ...closure.params], results: closure.results };
  }
}
