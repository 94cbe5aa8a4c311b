// The simulator's own runtime, moved one cycle at a time by chosen moves.
import type { TypedDesign } from '../../analysis/typedDesign';
import { assertionHolds } from '../../compile/stateLogic';
import { CellBuilder } from '../../netlist/builder';
import { environmentOf, sourceOf, type Cell } from '../../netlist/cell';
import { add, and, arithmetic, constant, FALSE, not } from '../../netlist/logic';
import type { Choice, Net } from '../../netlist/netlist';
import { PacketLogic } from '../../packets/circuits';
import { stateNet, type ChannelState } from '../../sim/channelState';
import { Runtime } from '../../sim/runtime';
import type { Classes } from '../classes/classes';
import { COMMITTED, UNWILLING, type Chooser } from './choosers';
import { Codec } from './codec';

/** Of two bits each, in a register that stays a positive 32-bit integer. */
const ENTRIES_PER_WORD = 15;

/**
 * What a cycle showed: each channel's state, for each assertion on one whether a wrong packet was on offer, and for
 * each on state whether it was false. With an observer, its bits take the place of all these.
 */
export type Label = Int32Array;

/** `start` is where the label begins, if there are others before it. */
export function entryOf(label: Label, index: number, start = 0): ChannelState {
  return ((label[start + Math.floor(index / ENTRIES_PER_WORD)] >> (2 * (index % ENTRIES_PER_WORD))) &
    3) as ChannelState;
}

/** Logic that watches the design. Its registers are part of each state. */
export interface Observer {
  readonly cell: Cell;
  readonly bits: readonly Net[];
}

interface Controls {
  readonly oracle?: Choice;
  readonly committed: number;
  readonly selector: number;
  readonly words: readonly Uint32Array[];
}

export class Stepper {
  readonly codec: Codec;
  /** Of the last step. */
  readonly label: Label;
  private readonly runtime: Runtime;
  private readonly controls: readonly Controls[];
  private readonly labelAt: number;
  private readonly start: Uint32Array;

  constructor(
    readonly design: TypedDesign,
    readonly classes: Classes,
    readonly choosers: readonly Chooser[],
    observer?: Observer,
  ) {
    const { cells } = design.netlist;
    // Recording the label in registers saves settling the wires a second time.
    const recorder = new CellBuilder('');
    const entries = observer?.bits ?? entriesOf(design);
    for (let first = 0; first === 0 || first < entries.length; first += ENTRIES_PER_WORD) {
      const word = entries
        .slice(first, first + ENTRIES_PER_WORD)
        .reduce((low, entry, k) => add(low, arithmetic('*', entry, constant(4 ** k))), FALSE);
      recorder.update(recorder.counter('label', 4 ** ENTRIES_PER_WORD - 1), word);
    }
    const runtime = new Runtime([...cells, recorder.cell, ...(observer ? [observer.cell] : [])], 0);
    this.runtime = runtime;
    this.label = new Int32Array(recorder.cell.registers.length);
    this.labelAt = runtime.indexOf(recorder.cell.registers[0]);
    this.codec = new Codec(design, classes, runtime, observer?.cell.registers);
    this.start = runtime.save();
    this.controls = choosers.map(({ node, channel, free, committed, packets }) => {
      const { oracle, supply } = environmentOf(cells[node]);
      const length = 2 * Math.ceil(design.layouts[channel].width / 64);
      const words = packets.map((packet) => {
        const word = sourceOf(cells[node]).supply.select(packet, 0n);
        return Uint32Array.from({ length }, (_, k) => Number(BigInt.asUintN(32, word >> BigInt(32 * k))));
      });
      const selector = packets.length > 0 && supply?.selector ? runtime.indexOf(supply.selector) : 0;
      return {
        oracle: free ? oracle : undefined,
        committed: committed ? runtime.indexOf(committed) : -1,
        selector,
        words,
      };
    });
  }

  /** A copy of the state after reset. */
  initial(): Uint32Array {
    return this.start.slice();
  }

  restore(state: Uint32Array): void {
    this.runtime.restore(state);
  }

  isCommitted(chooser: number): boolean {
    return this.runtime.live[this.controls[chooser].committed] === 1;
  }

  step(moves: Int16Array): void {
    const { runtime, controls, label } = this;
    for (let k = 0; k < controls.length; k++) {
      const move = moves[k];
      if (move === COMMITTED) continue;
      const { oracle, selector, words } = controls[k];
      if (oracle) runtime.force(oracle, move !== UNWILLING);
      if (move !== UNWILLING && words.length > 0) runtime.live.set(words[move - 1], selector);
    }
    runtime.run(1);
    const { live } = runtime;
    for (let k = 0; k < label.length; k++) label[k] = live[this.labelAt + k];
  }

  writeKey(key: Int32Array): void {
    this.codec.encode(this.runtime.live, key);
  }
}

function entriesOf(design: TypedDesign): Net[] {
  const { network, netlist, types, layouts } = design;
  const wrong = network.assertions.map((assertion) => {
    if (!('carries' in assertion)) return FALSE;
    const { channel, carries } = assertion;
    const { irdy, data } = netlist.channels[channel];
    const logic = new PacketLogic([{ name: 'i', data, type: types[channel], layout: layouts[channel] }]);
    return and(irdy, not(logic.holds(carries.expr)));
  });
  const untrue = network.stateAssertions.map((assertion) => not(assertionHolds(design, assertion)));
  return [...netlist.channels.map(stateNet), ...wrong, ...untrue];
}
