/** The only file that knows Binaryen: it adds `tree.ts` code to the runtime's module, optimises it and encodes it. */
import binaryen from "binaryen";
import type { SourcePoint, SourceText } from "../../ir/program.ts";
import { writeSourceMap } from "../debug-info.ts";
import { LimitError } from "../limit-error.ts";
import { assignIndices, countStatements, removeDeadSets } from "./locals.ts";
import type { Body, Callee, Const, Expr, Local, Place, Stmt, Storage, WasmFunction, WasmType } from "./tree.ts";

export type Mode = "dev" | "release" | "size";

export interface Emitted {
  readonly wasm: Uint8Array;
  readonly wat?: string;
  readonly sourceMap?: string;
}

type Ref = binaryen.ExpressionRef;
type Instructions = { readonly [name: string]: Instructions } & ((...operands: Ref[]) => Ref);

/** Missing from Binaryen's declarations. */
const { Load } = binaryen as unknown as { Load: { setSigned(load: Ref, signed: boolean): void } };

const { MutableGlobals, NontrappingFPToInt, BulkMemory, BulkMemoryOpt, SignExt, TailCall, Multivalue, SIMD128 } =
  binaryen.Features;
const FEATURES =
  MutableGlobals | NontrappingFPToInt | BulkMemory | BulkMemoryOpt | SignExt | TailCall | Multivalue | SIMD128;

/** Every engine's limits, from the WebAssembly JavaScript interface. */
const MOST_PARAMS = 1000;
const MOST_RESULTS = 1000;
const MOST_LOCALS = 50_000;

/** Some of Binaryen's passes are quadratic, so functions with more statements than this are left as they are. */
const MOST_OPTIMISED_STATEMENTS = 6000;
/** Binaryen copies a block's children through its own stack. */
const LONGEST_BLOCK = 4096;

/** Passes for the whole module, and then for each function that is not too large. */
interface Round {
  readonly whole: readonly string[];
  readonly each: readonly string[];
}

// The IR is already optimised, and engines optimise again. These come within a few percent of the size that `-O3`
// gives. The second round is for the functions that the first leaves with one caller, or with fixed arguments.
const ROUNDS: readonly Round[] = [
  {
    whole: ["duplicate-function-elimination", "simplify-globals", "inlining", "remove-unused-module-elements"],
    each: [
      ...["dce", "remove-unused-names", "precompute", "tuple-optimization", "simplify-locals-nostructure", "vacuum"],
      ...["reorder-locals", "optimize-instructions", "remove-unused-brs", "coalesce-locals", "simplify-locals"],
      ...["vacuum", "merge-blocks", "remove-unused-brs", "remove-unused-names", "optimize-instructions"],
    ],
  },
  {
    whole: ["remove-unused-module-elements", "dae", "inlining"],
    each: [
      ...["precompute", "simplify-locals", "vacuum", "code-folding", "merge-blocks", "remove-unused-brs"],
      ...["remove-unused-names", "optimize-instructions", "coalesce-locals", "rse", "vacuum", "reorder-locals"],
    ],
  },
];
const LAST = [
  "duplicate-function-elimination",
  "duplicate-import-elimination",
  "memory-packing",
  "remove-unused-module-elements",
];

const MEMORY = "memory";
const TABLE = "closures";
const PAGE_SIZE = 65536;
const UNLIMITED = -1;

const ACCESSORS = {
  i8: { load: "load8_s", store: "store8" },
  u8: { load: "load8_u", store: "store8" },
  i16: { load: "load16_s", store: "store16" },
  u16: { load: "load16_u", store: "store16" },
} as const;

function tupleOf(types: readonly WasmType[]): binaryen.Type {
  return binaryen.createType(types.map((type) => binaryen[type]));
}

function checkSignature(name: string, params: number, results: number): void {
  if (params > MOST_PARAMS) throw tooLarge(name, `${params} parameters`, MOST_PARAMS);
  if (results > MOST_RESULTS) throw tooLarge(name, `${results} results`, MOST_RESULTS);
}

function tooLarge(name: string, need: string, most: number): LimitError {
  return new LimitError(`\`${name.replace(/^\w+:/, "")}\` needs ${need} in WebAssembly, which allows ${most}`);
}

export class WasmModule {
  /** The functions that added code calls by name. */
  readonly called = new Set<string>();
  usesMemory = false;
  usesTable = false;
  private readonly module: binaryen.Module;
  private readonly leftAlone = new Set<binaryen.FunctionRef>();
  private readonly sourceIndices = new Map<SourceText, number>();

  constructor(
    runtime: Uint8Array,
    private readonly mode: Mode,
  ) {
    this.module = binaryen.readBinary(runtime);
    this.module.setFeatures(FEATURES);
  }

  addFunction(whole: WasmFunction): void {
    const { name, params, results } = whole;
    checkSignature(name, params.length, results.length);
    const func = removeDeadSets(whole);
    const isHuge = countStatements(func) > MOST_OPTIMISED_STATEMENTS;
    const { indexOf, types } = assignIndices(func, isHuge || this.mode === "dev");
    const translator = new Translator(this, this.module, func, indexOf, types);
    const body = translator.sequence(null, results.length > 0 ? [...func.body, { op: "unreachable" }] : func.body);
    if (translator.widthOfLocals > MOST_LOCALS) throw tooLarge(name, `${translator.widthOfLocals} locals`, MOST_LOCALS);
    const paramTypes = tupleOf(params.map((param) => param.type));
    const added = this.module.addFunction(name, paramTypes, tupleOf(results), translator.locals, body);
    if (isHuge) this.leftAlone.add(added);
    for (const [ref, { source, line, column }] of translator.positions) {
      this.module.setDebugLocation(added, ref, this.indexOf(source), line, column);
    }
  }

  replaceFunction(func: WasmFunction): void {
    this.module.removeFunction(func.name);
    this.addFunction(func);
  }

  /** Binaryen writes names into its map unescaped, so it gets only numbers, and only its mappings are kept. */
  private indexOf(source: SourceText): number {
    const { module, sourceIndices } = this;
    if (!sourceIndices.has(source)) sourceIndices.set(source, module.addDebugInfoFileName(`${sourceIndices.size}`));
    return sourceIndices.get(source)!;
  }

  addImport(
    name: string,
    from: string,
    field: string,
    params: readonly WasmType[],
    results: readonly WasmType[],
  ): void {
    checkSignature(name, params.length, results.length);
    this.module.addFunctionImport(name, from, field, tupleOf(params), tupleOf(results));
  }

  /** Adds a global, or replaces the runtime's. */
  setGlobal(name: string, initial: Const, mutable: boolean): void {
    this.module.removeGlobal(name);
    this.module.addGlobal(name, binaryen[initial.type], mutable, constantOf(this.module, initial));
  }

  setTable(functions: readonly string[]): void {
    this.module.addTable(TABLE, functions.length, functions.length);
    this.module.addActiveElementSegment(TABLE, TABLE, functions, this.module.i32.const(0));
  }

  /** Exports a memory of at least `size` bytes, with `data` at `address`. */
  setMemory(size: number, address: number, data: Uint8Array): void {
    const segments = data.length > 0 ? [{ offset: this.module.i32.const(address), data }] : [];
    this.module.setMemory(Math.ceil(size / PAGE_SIZE), UNLIMITED, MEMORY, segments, false, false, MEMORY);
  }

  exportFunction(name: string, as: string): void {
    this.called.add(name);
    this.module.addFunctionExport(name, as);
  }

  exportGlobal(name: string, as: string): void {
    this.module.addGlobalExport(name, as);
  }

  addSection(name: string, contents: Uint8Array): void {
    this.module.addCustomSection(name, contents);
  }

  finish(wanted: { readonly text?: boolean; readonly names: boolean; readonly sourceMap?: boolean }): Emitted {
    const { module, mode } = this;
    configure(mode);
    module.runPasses(["remove-unused-module-elements"]);
    if (mode !== "dev") this.optimise();
    binaryen.setDebugInfo(wanted.names);
    const emitted = wanted.sourceMap ? this.emitWithMap() : { wasm: module.emitBinary() };
    return wanted.text ? { ...emitted, wat: module.emitText() } : emitted;
  }

  dispose(): void {
    this.module.dispose();
  }

  private emitWithMap(): Emitted {
    const { binary, sourceMap } = this.module.emitBinary("map");
    const { mappings } = JSON.parse(sourceMap!) as { mappings: string };
    return { wasm: binary, sourceMap: writeSourceMap([...this.sourceIndices.keys()], mappings) };
  }

  private optimise(): void {
    const { module, leftAlone } = this;
    if (leftAlone.size === 0) {
      if (this.mode === "size") return module.optimize();
      return module.runPasses([...ROUNDS.flatMap(({ whole, each }) => [...whole, ...each]), ...LAST]);
    }
    binaryen.setGenerateStackIR(false);
    module.runPasses([...ROUNDS[0].whole]);
    for (let index = 0; index < module.getNumFunctions(); index++) {
      const func = module.getFunctionByIndex(index);
      const isImport = binaryen.getFunctionInfo(func).body === 0;
      if (!isImport && !leftAlone.has(func)) module.runPassesOnFunction(func, [...ROUNDS[0].each]);
    }
    module.runPasses(LAST);
  }
}

/** Binaryen's settings are global, so each build sets them all. */
function configure(mode: Mode): void {
  binaryen.setOptimizeLevel({ dev: 0, release: 3, size: 2 }[mode]);
  binaryen.setShrinkLevel(mode === "size" ? 2 : 0);
  binaryen.setDebugInfo(mode === "dev");
  binaryen.setGenerateStackIR(mode !== "dev");
  binaryen.setOptimizeStackIR(mode !== "dev");
  // Engines swap in optimised code only between calls, so a hot function must not vanish into a `main` that runs once.
  binaryen.setOneCallerInlineMaxSize(mode === "size" ? 1000 : 40);
  binaryen.setPassArgument("inline-max-combined-binary-size", "20000");
  // It is quadratic in the length of a block.
  binaryen.addPassToSkip("code-pushing");
}

function constantOf(module: binaryen.Module, { type, value }: Const): Ref {
  if (type === "v128") return module.v128.const(new Array<number>(16).fill(0));
  return type === "i64" ? module.i64.const(value) : module[type].const(value as number);
}

class Translator {
  readonly locals: binaryen.Type[];
  /** With parameters, and with each tuple counted by its parts. */
  widthOfLocals: number;
  /** Every node that does work has one, since Binaryen takes a node without one to be from no source at all. */
  readonly positions = new Map<Ref, SourcePoint>();
  private at?: SourcePoint;
  private readonly tupleLocals = new Map<binaryen.Type, number>();

  constructor(
    private readonly owner: WasmModule,
    private readonly module: binaryen.Module,
    private readonly func: WasmFunction,
    private readonly indexOf: Int32Array,
    types: readonly WasmType[],
  ) {
    this.locals = types.map((type) => binaryen[type]);
    this.widthOfLocals = func.params.length + types.length;
  }

  sequence(label: string | null, body: Body): Ref {
    let parts = body.map((statement) => this.locate((this.at = statement.at ?? this.at), this.statement(statement)));
    while (parts.length > LONGEST_BLOCK) {
      const all = parts;
      parts = Array.from({ length: Math.ceil(all.length / LONGEST_BLOCK) }, (_, i) =>
        this.module.block(null, all.slice(i * LONGEST_BLOCK, (i + 1) * LONGEST_BLOCK)),
      );
    }
    return label === null && parts.length === 1 ? parts[0] : this.module.block(label, parts);
  }

  private locate(at: SourcePoint | undefined, ref: Ref): Ref {
    if (at) this.positions.set(ref, at);
    return ref;
  }

  private statement(statement: Stmt): Ref {
    const { module } = this;
    switch (statement.op) {
      case "set":
        return module.local.set(this.indexOf[statement.local.id], this.expression(statement.value));
      case "set_global":
        return module.global.set(statement.name, this.expression(statement.value));
      case "store":
        return this.store(this.expression(statement.address), statement.place, this.expression(statement.value));
      case "call": {
        const types = statement.results.map((result) => result.type);
        const call = this.call("call", statement.callee, statement.args, types);
        return this.receive(this.locate(this.at, call), statement.results);
      }
      case "tail_call":
        return this.call("return_call", statement.callee, statement.args, this.func.results);
      case "if": {
        const condition = this.expression(statement.condition);
        const then = this.sequence(null, statement.then);
        return module.if(
          condition,
          then,
          statement.otherwise.length > 0 ? this.sequence(null, statement.otherwise) : 0,
        );
      }
      case "block":
        return this.sequence(statement.label, statement.body);
      case "loop":
        return module.loop(statement.label, this.sequence(null, statement.body));
      case "br":
        return module.br(statement.label, statement.condition && this.expression(statement.condition));
      case "br_table":
        return module.switch(statement.labels, statement.otherwise, this.expression(statement.index));
      case "return": {
        const values = this.expressions(statement.values);
        return module.return(values.length > 1 ? module.tuple.make(values) : values[0]);
      }
      case "unreachable":
        return module.unreachable();
    }
  }

  private call(kind: "call" | "return_call", callee: Callee, args: readonly Expr[], results: readonly WasmType[]): Ref {
    const operands = this.expressions(args);
    if (typeof callee === "string") {
      this.owner.called.add(callee);
      return this.module[kind](callee, operands, tupleOf(results));
    }
    checkSignature(this.func.name, args.length, results.length);
    this.owner.usesTable = true;
    const params = tupleOf(args.map((arg) => arg.type));
    return this.module[`${kind}_indirect`](TABLE, this.expression(callee), operands, params, tupleOf(results));
  }

  private receive(call: Ref, results: readonly Local[]): Ref {
    const { module, indexOf } = this;
    if (results.length <= 1) return results.length === 0 ? call : module.local.set(indexOf[results[0].id], call);
    const type = tupleOf(results.map((result) => result.type));
    let tuple = this.tupleLocals.get(type);
    if (tuple === undefined) {
      this.tupleLocals.set(type, (tuple = this.func.params.length + this.locals.push(type) - 1));
      this.widthOfLocals += results.length;
    }
    const parts = results.map((result, i) =>
      module.local.set(indexOf[result.id], module.tuple.extract(module.local.get(tuple, type), i)),
    );
    return module.block(null, [module.local.set(tuple, call), ...parts]);
  }

  private expressions(exprs: readonly Expr[]): Ref[] {
    return exprs.map((expr) => this.expression(expr));
  }

  private expression(expr: Expr): Ref {
    return this.locate(this.at, this.node(expr));
  }

  private node(expr: Expr): Ref {
    const { module } = this;
    switch (expr.op) {
      case "local":
        return module.local.get(this.indexOf[expr.id], binaryen[expr.type]);
      case "const":
        return constantOf(module, expr);
      case "late":
        return module.i32.const(expr.resolve());
      case "global":
        return module.global.get(expr.name, binaryen[expr.type]);
      case "load":
        return this.load(this.expression(expr.address), expr.place);
      case "select": {
        const [condition, then, otherwise] = this.expressions(expr.args);
        return module.select(condition, then, otherwise);
      }
      case "simd": {
        const operands = this.expressions(expr.args);
        if (expr.bytes) return module.i8x16.shuffle(operands[0], operands[1], [...expr.bytes]);
        if (expr.lane !== undefined) operands.splice(1, 0, expr.lane);
        return (module[expr.family] as unknown as Instructions)[expr.name](...operands);
      }
      case "apply": {
        const family = module[expr.family] as unknown as Instructions;
        return expr.operator.split(".").reduce((group, name) => group[name], family)(...this.expressions(expr.args));
      }
    }
  }

  private load(address: Ref, { storage, offset }: Place): Ref {
    this.owner.usesMemory = true;
    if (isNarrow(storage)) return this.module.i32[ACCESSORS[storage].load](offset, 0, address, MEMORY);
    const load = this.module[storage].load(offset, 0, address, MEMORY);
    // The JavaScript API marks whole loads as signed, and then `i64.extend_i32_u` of one is folded to `i64.load32_s`.
    Load.setSigned(load, false);
    return load;
  }

  private store(address: Ref, { storage, offset }: Place, value: Ref): Ref {
    this.owner.usesMemory = true;
    if (isNarrow(storage)) return this.module.i32[ACCESSORS[storage].store](offset, 0, address, value, MEMORY);
    return this.module[storage].store(offset, 0, address, value, MEMORY);
  }
}

function isNarrow(storage: Storage): storage is keyof typeof ACCESSORS {
  return storage in ACCESSORS;
}
