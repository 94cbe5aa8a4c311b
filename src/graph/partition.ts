/** Union-find. Anything not yet united with something is a group of its own. */
export class Partition<T> {
  private readonly parents = new Map<T, T>();

  leader(member: T): T {
    let leader = member;
    while (this.parents.has(leader)) leader = this.parents.get(leader)!;
    while (member !== leader) {
      const parent = this.parents.get(member)!;
      this.parents.set(member, leader);
      member = parent;
    }
    return leader;
  }

  unite(a: T, b: T): void {
    const first = this.leader(a);
    const second = this.leader(b);
    if (first !== second) this.parents.set(second, first);
  }
}
