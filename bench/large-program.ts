/**
 * One program of any length, in Sorrel and in AssemblyScript. It repeats a unit of ordinary code: a record, an enum,
 * methods, loops over arrays, a map and text. Each copy has its own names and numbers, and all of it is reachable.
 */

const sorrelUnit = (n: number): string => `
record Item${n}(id: i32, price: f64, stock: i32)

enum Order${n} {
  Buy(id: i32, amount: i32)
  Restock(id: i32, amount: i32)
  Discount(rate: f64)
}

impl Item${n} {
  fn worth(self) -> f64 {
    self.price * self.stock as f64 + ${n}.5
  }
}

fn find${n}(items: [Item${n}], id: i32) -> Option<i32> {
  for i in 0..items.len() {
    if items[i].id == id + ${n} { return Some(i) }
  }
  None
}

fn apply${n}(mut items: [Item${n}], order: Order${n}) -> bool {
  match order {
    Buy(id, amount) => {
      let Some(at) = find${n}(items, id) else { return false }
      if items[at].stock < amount { return false }
      items[at].stock -= amount
    }
    Restock(id, amount) => {
      let Some(at) = find${n}(items, id) else { return false }
      items[at].stock += amount * ${(n % 7) + 1}
    }
    Discount(rate) => {
      for i in 0..items.len() {
        items[i].price *= 1.0 - rate
      }
    }
  }
  true
}

fn order${n}(seed: i32) -> Order${n} {
  if seed % ${(n % 5) + 3} == 0 {
    Restock(seed % 16, ${n + 2})
  } else if seed % 11 == 1 {
    Discount(0.01)
  } else {
    Buy(seed % 20, seed % ${n + 3})
  }
}

fn levels${n}(items: [Item${n}]) -> i32 {
  let mut seen: [i32: i32] = [:]
  for item in items {
    seen[item.stock / ${(n % 9) + 2}] = item.id
  }
  seen.len() + ${n}
}

fn simulate${n}(days: i32) -> i32 {
  let mut items: [Item${n}] = []
  for id in 0..16 {
    items.push(Item${n}(id + ${n}, id as f64 * 1.5, ${n + 10}))
  }
  let mut refused = 0
  let mut day = 0
  while day < days {
    if !apply${n}(mut items, order${n}(day * 31 + ${n})) { refused += 1 }
    day += 1
  }
  let worth = items.filter(_.stock > 0).fold(0.0, (sum, item) => sum + item.worth())
  let report = f"shop ${n}: {refused} refused, {levels${n}(items)} levels"
  report.len() + worth as i32
}
`;

const assemblyUnit = (n: number): string => `
class Item${n} {
  constructor(public id: i32, public price: f64, public stock: i32) {}

  worth(): f64 {
    return this.price * f64(this.stock) + ${n}.5;
  }
}

enum Kind${n} { Buy, Restock, Discount }

class Order${n} {
  constructor(public kind: Kind${n}, public id: i32, public amount: i32, public rate: f64) {}
}

function find${n}(items: Item${n}[], id: i32): i32 {
  for (let i = 0; i < items.length; i++) {
    if (items[i].id == id + ${n}) return i;
  }
  return -1;
}

function apply${n}(items: Item${n}[], order: Order${n}): bool {
  switch (order.kind) {
    case Kind${n}.Buy: {
      const at = find${n}(items, order.id);
      if (at < 0 || items[at].stock < order.amount) return false;
      items[at].stock -= order.amount;
      break;
    }
    case Kind${n}.Restock: {
      const at = find${n}(items, order.id);
      if (at < 0) return false;
      items[at].stock += order.amount * ${(n % 7) + 1};
      break;
    }
    default:
      for (let i = 0; i < items.length; i++) items[i].price *= 1.0 - order.rate;
  }
  return true;
}

function order${n}(seed: i32): Order${n} {
  if (seed % ${(n % 5) + 3} == 0) {
    return new Order${n}(Kind${n}.Restock, seed % 16, ${n + 2}, 0);
  } else if (seed % 11 == 1) {
    return new Order${n}(Kind${n}.Discount, 0, 0, 0.01);
  }
  return new Order${n}(Kind${n}.Buy, seed % 20, seed % ${n + 3}, 0);
}

function levels${n}(items: Item${n}[]): i32 {
  const seen = new Map<i32, i32>();
  for (let i = 0; i < items.length; i++) {
    seen.set(items[i].stock / ${(n % 9) + 2}, items[i].id);
  }
  return seen.size + ${n};
}

function simulate${n}(days: i32): i32 {
  const items: Item${n}[] = [];
  for (let id = 0; id < 16; id++) {
    items.push(new Item${n}(id + ${n}, f64(id) * 1.5, ${n + 10}));
  }
  let refused = 0;
  let day = 0;
  while (day < days) {
    if (!apply${n}(items, order${n}(day * 31 + ${n}))) refused += 1;
    day += 1;
  }
  const worth = items.filter((item) => item.stock > 0).reduce((sum, item) => sum + item.worth(), 0.0);
  const report = \`shop ${n}: \${refused} refused, \${levels${n}(items)} levels\`;
  return report.length + i32(worth);
}
`;

/** A unit's lines in Sorrel, with the one that calls it. */
const UNIT_LINES = sorrelUnit(0).split("\n").length;

/** Both export `run(days)`, which gives the same number. There is always at least one unit. */
export function largeProgram(lines: number): { sorrel: string; assembly: string } {
  const units = Array.from({ length: Math.ceil(lines / UNIT_LINES) }, (_, n) => n);
  const calls = (end: string): string => units.map((n) => `  total += simulate${n}(days)${end}\n`).join("");
  return {
    sorrel: `${units.map(sorrelUnit).join("")}\nexport fn run(days: i32) -> i32 {\n  let mut total = 0\n${calls("")}  total\n}\n`,
    assembly: `${units.map(assemblyUnit).join("")}\nexport function run(days: i32): i32 {\n  let total = 0;\n${calls(";")}  return total;\n}\n`,
  };
}
