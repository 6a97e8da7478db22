const NONE: readonly number[] = [];

/**
 * Sets of labels, each known by a number; 0 is the empty set. A label names something that a vertex lies on and must
 * stay on: a side of the box, a piece, a piece's rim or its corner. A set is a linked list, from its highest label down.
 */
export class LabelSets {
  private readonly highest = [-1];
  private readonly rest = [0];
  /** A cache of each set's latest extension: a piece gives one label to many vertices in a row, most with the same set. */
  private readonly lastChild = [0];
  private labelCount = 0;

  newLabel(): number {
    return this.labelCount++;
  }

  has(set: number, label: number): boolean {
    let tail = set;
    while (this.highest[tail] > label) tail = this.rest[tail];
    return this.highest[tail] === label;
  }

  with(set: number, label: number): number {
    const { highest, rest, lastChild } = this;
    if (highest[set] === label) return set;
    if (highest[set] > label) return this.with(this.with(rest[set], label), highest[set]);
    if (highest[lastChild[set]] !== label) {
      lastChild[set] = highest.push(label) - 1;
      rest.push(set);
      lastChild.push(0);
    }
    return lastChild[set];
  }

  /** The labels that are in all three sets, highest first. */
  shared(a: number, b = a, c = a): readonly number[] {
    let found: number[] | undefined;
    for (let tail = a; tail !== 0; tail = this.rest[tail]) {
      if (this.has(b, this.highest[tail]) && this.has(c, this.highest[tail])) (found ??= []).push(this.highest[tail]);
    }
    return found ?? NONE;
  }

  isSubset(a: number, b: number): boolean {
    for (let tail = a; tail !== 0; tail = this.rest[tail]) if (!this.has(b, this.highest[tail])) return false;
    return true;
  }

  common(a: number, b: number): number {
    if (a === b || this.isSubset(a, b)) return a;
    return this.isSubset(b, a) ? b : this.shared(a, b).reduceRight((set, label) => this.with(set, label), 0);
  }
}
