import type { Net } from './netlist';

/**
 * A map from nets, for passes over whole netlists, where hashing a million objects would be most of the work. Each net
 * remembers its row. So a table forgets the nets that are put into another, and only one can be in use at a time.
 */
export class NetTable<Value> {
  private readonly nets: Net[] = [];
  private readonly values: Value[] = [];

  get(net: Net): Value | undefined {
    const row = net.row ?? 0;
    return row < this.nets.length && this.nets[row] === net ? this.values[row] : undefined;
  }

  set(net: Net, value: Value): void {
    let row = net.row ?? 0;
    if (row >= this.nets.length || this.nets[row] !== net) {
      row = this.nets.length;
      net.row = row;
      this.nets.push(net);
    }
    this.values[row] = value;
  }
}
