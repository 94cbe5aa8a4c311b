/** Union-find. Anything not yet united with something is a group of its own. */
export class Partition<T> {
  private readonly parents = new Map<T, T>();

  leader(member: T): T {
    let leader = member;
    for (let parent = this.parents.get(member); parent !== undefined; parent = this.parents.get(parent))
      leader = parent;
    // Point everything on the way straight at the leader, so that the next search is short.
    let current: T | undefined = member;
    while (current !== undefined && current !== leader) {
      const parent = this.parents.get(current);
      this.parents.set(current, leader);
      current = parent;
    }
    return leader;
  }

  unite(a: T, b: T): void {
    const first = this.leader(a);
    const second = this.leader(b);
    if (first !== second) this.parents.set(second, first);
  }
}
