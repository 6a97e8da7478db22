/** Room for this many sets in a key that is still an exact number. */
const KEY_BASE = 2 ** 26;

/**
 * Sets of labels, each known by a number; 0 is the empty set. A label names something that a vertex lies on and must
 * stay on: a side of the box, a piece, a piece's rim or its corner.
 */
export class LabelSets {
  private readonly sets: number[][] = [[]];
  private readonly byMembers = new Map<string, number>([['', 0]]);
  private readonly additions = new Map<number, number>();
  private readonly intersections = new Map<number, number>();
  private labelCount = 0;

  newLabel(): number {
    return this.labelCount++;
  }

  members(set: number): readonly number[] {
    return this.sets[set];
  }

  private intern(members: number[]): number {
    const key = members.join();
    let set = this.byMembers.get(key);
    if (set === undefined) {
      set = this.sets.push(members) - 1;
      this.byMembers.set(key, set);
    }
    return set;
  }

  with(set: number, label: number): number {
    const key = set * KEY_BASE + label;
    let result = this.additions.get(key);
    if (result === undefined) {
      const members = this.sets[set];
      result = members.includes(label) ? set : this.intern([...members, label].sort((a, b) => a - b));
      this.additions.set(key, result);
    }
    return result;
  }

  common(a: number, b: number): number {
    if (a === b) return a;
    if (a === 0 || b === 0) return 0;
    const key = Math.min(a, b) * KEY_BASE + Math.max(a, b);
    let result = this.intersections.get(key);
    if (result === undefined) {
      result = this.intern(this.sets[a].filter((label) => this.sets[b].includes(label)));
      this.intersections.set(key, result);
    }
    return result;
  }
}
