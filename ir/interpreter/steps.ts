/** Turns each instruction, calls apart, into a JavaScript closure over the positions of its operands and results. */
import { binaryFunction, convertFunction, reinterpretFunction, unaryFunction } from "../arithmetic.ts";
import type { Constant, Func, Instruction, Program, Site } from "../program.ts";
import { isManaged, type DataType, type ScalarType, type Type, type VectorType } from "../types.ts";
import { alive, Cell, dup, fault, Panic, UNBOXED, UNMANAGED, type Datum, type Heap } from "./heap.ts";
import type { Host } from "./host.ts";
import { pack, unpack, vectorFunction } from "./vectors.ts";

/** The values of one running function. */
export type Registers = Datum[];
export type Step = (r: Registers) => unknown;

/** What the steps of all functions share. */
export interface World {
  readonly program: Program;
  readonly heap: Heap;
  readonly host: Host;
  readonly globals: { get(name: string): Datum | undefined; set(name: string, value: Datum): unknown };
  /** Site number `n` is at index `n - 1`, so that 0 names no place. */
  readonly sites: Site[];
  readonly write: (stream: "stdout" | "stderr", bytes: Uint8Array) => void;
  /** The number by which a closure names its function. */
  numberOf(func: string): number;
}

export function panic(world: World, message: string, site: Datum): never {
  throw new Panic(message, world.sites[(site as number) - 1]);
}

export function bytesOf(array: Datum): Uint8Array {
  return new Uint8Array(alive(array).items as number[]);
}

/** Gives a function that builds values of one variant. */
export function constructorOf(heap: Heap, type: DataType, variant: number): (fields: Datum[]) => Datum {
  const population = heap.populationOf(type);
  const { fields } = type.variants[variant];
  if (!type.boxed) {
    const count = fields.some(isManaged) ? UNBOXED : UNMANAGED;
    return (items) => new Cell(population, count, variant, items);
  }
  if (fields.length > 0) return (items) => heap.allocate(population, variant, items);
  const only = heap.allocateStatic(type, variant, []);
  return () => dup(only);
}

export function gather(r: Registers, slots: readonly number[]): Datum[] {
  const values = new Array<Datum>(slots.length);
  for (let index = 0; index < slots.length; index++) values[index] = r[slots[index]];
  return values;
}

function inRange(array: Cell, index: Datum, slack = 0): number {
  const isValid = (index as number) >= 0 && (index as number) < array.items.length + slack;
  return isValid ? (index as number) : fault(`unchecked index ${index as number} for length ${array.items.length}`);
}

/** The start of a run of elements. */
function runInRange(array: Cell, index: Datum, count: number): number {
  inRange(array, (index as number) + count, 1);
  return inRange(array, index);
}

function ofVariant(datum: Datum, variant: number): Cell {
  const cell = alive(datum);
  return cell.tag === variant ? cell : fault(`variant ${cell.tag} is read as variant ${variant}`);
}

function contentOf(ref: Datum): Datum[] {
  const { items } = alive(ref);
  return items.length > 0 ? items : fault("an empty ref is read");
}

/** Stands in a hole, and for a token without memory. */
const VACANT = 0;

export function compileStep(
  world: World,
  func: Func,
  instruction: Exclude<Instruction, { op: "call" | "call_closure" }>,
  slots: Int32Array,
): Step {
  const { heap } = world;
  const args = instruction.args.map((arg) => slots[arg]);
  const results = instruction.results.map((result) => slots[result]);
  const [a, b, c, d] = args;
  const [out, second] = results;
  const operandType: Type | undefined = func.valueTypes[instruction.args[0]];
  const resultType: Type | undefined = func.valueTypes[instruction.results[0]];
  const updatable = (array: Datum): Cell =>
    "unique" in instruction && alive(array).count !== 1
      ? fault("a shared array is marked unique")
      : heap.writable(array);

  switch (instruction.op) {
    case "const": {
      const { value } = instruction;
      return (r) => (r[out] = value);
    }
    case "const_array": {
      const array = heap.allocateStatic(resultType, instruction.values.length, Array.from(instruction.values));
      return (r) => (r[out] = dup(array));
    }
    case "const_cell": {
      const cell = heap.allocateStatic(resultType, instruction.variant, [...instruction.values]);
      return (r) => (r[out] = dup(cell));
    }
    case "site": {
      const number = world.sites.push(instruction.site);
      return (r) => (r[out] = number);
    }
    case "binary": {
      const apply = binaryFunction(instruction.operator, operandType as ScalarType)!;
      const divides = instruction.operator === "div" || instruction.operator === "rem";
      if (divides && (operandType as ScalarType).family !== "float") {
        return (r) => (r[out] = r[b] ? apply(r[a] as Constant, r[b] as Constant) : fault("unchecked division by zero"));
      }
      return (r) => (r[out] = apply(r[a] as Constant, r[b] as Constant));
    }
    case "unary": {
      const apply = unaryFunction(instruction.operator, operandType as ScalarType)!;
      return (r) => (r[out] = apply(r[a] as Constant));
    }
    case "convert": {
      const apply = convertFunction(operandType as ScalarType, resultType as ScalarType);
      return (r) => (r[out] = apply(r[a] as Constant));
    }
    case "reinterpret": {
      const apply = reinterpretFunction(operandType as ScalarType);
      return (r) => (r[out] = apply(r[a] as Constant));
    }
    case "select":
      return (r) => (r[out] = r[a] ? r[b] : r[c]);
    case "vector": {
      const vector = (instruction.operator === "splat" ? resultType : operandType) as VectorType;
      const apply = vectorFunction(instruction.operator, vector, resultType);
      return (r) => (r[out] = apply(r[a] as Constant, r[b] as Constant, r[c] as Constant));
    }
    case "check_index":
      return (r) => {
        const index = r[a] as number;
        const length = r[b] as number;
        if (index < 0 || index >= length) panic(world, `index ${index} is out of range for length ${length}`, r[c]);
      };
    case "check_divisor":
      return (r) => r[a] || panic(world, "division by zero", r[b]);

    case "make": {
      const construct = constructorOf(heap, resultType as DataType, instruction.variant);
      return (r) => (r[out] = construct(gather(r, args)));
    }
    case "tag":
      return (r) => (r[out] = alive(r[a]).tag);
    case "field": {
      const { variant, index } = instruction;
      return (r) => (r[out] = ofVariant(r[a], variant).items[index]);
    }

    case "array_new": {
      const population = heap.populationOf(resultType);
      return (r) => (r[out] = heap.allocate(population, args.length, gather(r, args)));
    }
    case "array_len":
      return (r) => (r[out] = alive(r[a]).items.length);
    case "array_get":
      return (r) => (r[out] = (r[a] as Cell).items[inRange(alive(r[a]), r[b])]);
    case "array_set":
      return (r) => {
        const array = (r[out] = updatable(r[a]));
        const index = inRange(array, r[b]);
        heap.drop(array.items[index]);
        array.items[index] = r[c];
      };
    case "array_take":
      return (r) => {
        const array = (r[out] = updatable(r[a]));
        const index = inRange(array, r[b]);
        r[second] = array.items[index];
        array.items[index] = VACANT;
      };
    case "array_put":
      return (r) => {
        const array = (r[out] = alive(r[a]));
        if (array.count !== 1 || array.items[inRange(array, r[b])] !== VACANT) fault("there is no hole to fill");
        array.items[r[b] as number] = r[c];
      };
    case "array_push":
      return (r) => (r[out] = heap.writable(r[a], 1)).items.push(r[b]);
    case "array_pop":
      return (r) => (r[second] = (r[out] = updatable(r[a])).items.pop() ?? fault("an empty array is popped"));
    case "array_append":
      return (r) => {
        const source = alive(r[b]);
        const from = inRange(source, r[c], 1);
        const to = inRange(source, r[d], 1);
        if (from > to) fault("a range to append runs backwards");
        const { items } = (r[out] = heap.writable(r[a], to - from));
        for (let index = from; index < to; index++) items.push(dup(source.items[index]));
      };
    case "array_reserve":
      return (r) => (r[out] = heap.writable(r[a], r[b] as number));
    case "array_truncate":
      return (r) => {
        const array = (r[out] = heap.writable(r[a]));
        for (const element of array.items.splice(inRange(array, r[b], 1))) heap.drop(element);
      };
    case "array_grow":
      return (r) => {
        const { items } = (r[out] = heap.writable(r[a], r[b] as number));
        for (let left = r[b] as number; left > 0; left--) items.push(VACANT);
      };
    case "array_is_unique":
      return (r) => (r[second] = Number((r[out] = alive(r[a])).count === 1));
    case "array_own":
      return (r) => (r[out] = updatable(r[a]));
    case "array_load": {
      if (resultType.kind === "scalar") {
        return (r) => {
          const start = runInRange(alive(r[a]), r[b], 8);
          const bytes = (r[a] as Cell).items.slice(start, start + 8) as number[];
          r[out] = bytes.reduceRight((word, byte) => (word << 8n) | BigInt(byte), 0n);
        };
      }
      const vector = resultType as VectorType;
      return (r) => {
        const start = runInRange(alive(r[a]), r[b], vector.count);
        r[out] = pack(vector, (r[a] as Cell).items.slice(start, start + vector.count) as Constant[]);
      };
    }
    case "array_store": {
      const vector = func.valueTypes[instruction.args[2]] as VectorType;
      return (r) => {
        const array = (r[out] = updatable(r[a]));
        array.items.splice(runInRange(array, r[b], vector.count), vector.count, ...unpack(vector, r[c] as Constant));
      };
    }

    case "closure": {
      const number = world.numberOf(instruction.callee);
      const population = heap.populationOf(resultType);
      if (args.length > 0) return (r) => (r[out] = heap.allocate(population, number, gather(r, args)));
      const only = heap.allocateStatic(resultType, number, []);
      return (r) => (r[out] = dup(only));
    }
    case "call_import": {
      const target = world.program.imports.get(instruction.callee)!;
      return (r) => world.host.call(target, gather(r, args)).forEach((value, index) => (r[results[index]] = value));
    }
    case "write":
      return (r) => world.write(instruction.stream, bytesOf(r[a]));
    case "flush":
      return () => undefined;
    case "global_get":
      return (r) => (r[out] = dup(world.globals.get(instruction.global)!));
    case "global_set":
      return (r) => {
        heap.drop(world.globals.get(instruction.global)!);
        world.globals.set(instruction.global, r[a]);
      };

    case "ref_new":
    case "weak_new": {
      const population = heap.populationOf(resultType);
      return (r) => (r[out] = heap.allocate(population, heap.epoch, [r[a]]));
    }
    case "ref_get":
      return (r) => (r[out] = dup(contentOf(r[a])[0]));
    case "ref_take":
      return (r) => {
        const content = contentOf(r[a]);
        heap.noteChange(r[a] as Cell);
        r[out] = content.pop()!;
      };
    case "ref_put":
      return (r) => alive(r[a]).items.push(r[b]) === 1 || fault("a full ref is filled");
    case "ref_is_full":
      return (r) => (r[out] = alive(r[a]).items.length);
    case "ref_same": {
      const identity = operandType.kind === "weak" ? (weak: Datum): Datum => alive(weak).items[0] : alive;
      return (r) => (r[out] = identity(r[a]) === identity(r[b]) ? 1 : 0);
    }
    case "weak_is_alive":
      return (r) => (r[out] = (alive(r[a]).items[0] as Cell).count > 0 ? 1 : 0);
    case "weak_upgrade":
      return (r) => (r[out] = dup(alive(r[a]).items[0]));

    case "to_address":
    case "from_address":
      return () => fault("only numbers can pass between the interpreter and its host");

    case "dup":
      return (r) => dup(r[a]);
    case "drop":
      return (r) => heap.drop(r[a]);
    case "open": {
      const { variant, kept } = instruction;
      const { fields } = (operandType as DataType).variants[variant];
      const released = fields.flatMap((type, index) => (isManaged(type) && !kept.includes(index) ? [index] : []));
      const givesToken = results.length > 0;
      return (r) => {
        const cell = ofVariant(r[a], variant);
        if (cell.count > 1) {
          for (const index of kept) dup(cell.items[index]);
          cell.count--;
          if (givesToken) r[out] = VACANT;
          return;
        }
        for (const index of released) heap.drop(cell.items[index]);
        if (givesToken) (r[out] = cell).items = [];
        else if (cell.count === 1) heap.free(cell);
      };
    }
    case "remake": {
      const { variant } = instruction;
      const population = heap.populationOf(resultType);
      const fields = args.slice(1);
      return (r) => {
        const items = gather(r, fields);
        r[out] =
          r[a] === VACANT
            ? heap.allocate(population, variant, items)
            : heap.reuse(r[a] as Cell, population, variant, items);
      };
    }
  }
}
