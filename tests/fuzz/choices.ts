import fc from "fast-check";

/** All that is random about a program is a list of numbers. Shorter lists and smaller numbers give simpler programs. */
export const choiceLists = fc.noBias(fc.array(fc.nat(0xffff), { minLength: 0, maxLength: 2400, size: "max" }));

export class Choices {
  private next = 0;

  constructor(private readonly numbers) {}

  below(limit) {
    return (this.numbers[this.next++] ?? 0) % limit;
  }

  oneIn(odds) {
    return this.below(odds) === odds - 1;
  }

  pick(items) {
    return items[this.below(items.length)];
  }

  /** Runs one of `[weight, make]`. The first should be the simplest; a weight of `false` rules one out. */
  weighted(options) {
    const open = options.filter(([weight]) => weight);
    let roll = this.below(open.reduce((sum, [weight]) => sum + weight, 0));
    return open.find(([weight]) => (roll -= weight) < 0)[1]();
  }

  times(least, most, make) {
    return Array.from({ length: least + this.below(most - least + 1) }, (_, index) => make(index));
  }
}
