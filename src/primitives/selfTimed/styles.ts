// The control of each style of asynchronous pipeline. Each gate is a register, so it takes one tick.
import type { CellBuilder } from '../../netlist/builder';
import { and, eq, mux, ne, not, or } from '../../netlist/logic';
import type { Net, Register } from '../../netlist/netlist';

/** A stage's gates. `rout` is its request before the logic, and `ain` its acknowledge. */
export interface Control {
  readonly rout: Net;
  readonly ain: Register;
  /** Completes the equations, once the neighbours' request and acknowledge are known. */
  connect(rin: Net, aout: Net): void;
}

export interface Style {
  readonly title: string;
  readonly phases: 2 | 4;
  /** The most packets that one stage can hold. */
  readonly latches: number;
  /** A timed style has a delay each way in place of its gates. */
  readonly timed?: boolean;
  /** `full` is 1 for a two-phase stage that starts with a packet. */
  control(cell: CellBuilder, full: number): Control;
}

const setClear = (cell: CellBuilder, gate: Register, set: Net, clear: Net): void =>
  cell.update(gate, or(set, and(gate, not(clear))));

const muller = (cell: CellBuilder, gate: Register, a: Net, b: Net): void =>
  setClear(cell, gate, and(a, b), and(not(a), not(b)));

function buffered(cell: CellBuilder, name: string, input: Net, init = 0): Register {
  const gate = cell.counter(name, 1, init);
  cell.update(gate, input);
  return gate;
}

function delayed(cell: CellBuilder, name: string, input: Net, ticks: number, init = 0): Net {
  return ticks === 0 ? input : buffered(cell, `${name}${ticks}`, delayed(cell, name, input, ticks - 1, init), init);
}

/** Sutherland's control, with so many ticks for a packet to go forward and for a hole to go back. */
function twoPhase(forward: number, backward: number): Style['control'] {
  return (cell, full) => {
    const c = cell.counter('c', 1, full);
    const connect = (rin: Net, aout: Net): void => muller(cell, c, rin, not(delayed(cell, 'back', aout, backward - 1)));
    return { rout: delayed(cell, 'forth', c, forward - 1, full), ain: c, connect };
  };
}

function conversion(cell: CellBuilder, full: number): Control {
  const c = cell.counter('c', 1, full);
  const captured = cell.counter('captured', 1, full);
  const passed = cell.flag('passed');
  const connect = (rin: Net, aout: Net): void => {
    muller(cell, c, rin, not(passed));
    const closed = buffered(cell, 'driver', buffered(cell, 'xor', ne(c, aout), full), full);
    // The TOGGLE: the latch's closing is one output's event, and its opening the other's.
    cell.update(captured, mux(closed, not(passed), captured));
    cell.update(passed, mux(closed, passed, captured));
  };
  return { rout: captured, ain: captured, connect };
}

function mousetrap(cell: CellBuilder, full: number): Control {
  const done = cell.counter('done', 1, full);
  const connect = (rin: Net, aout: Net): void =>
    cell.update(done, mux(buffered(cell, 'enable', eq(done, aout), 1 - full), rin, done));
  return { rout: done, ain: done, connect };
}

function simple(cell: CellBuilder): Control {
  const rout = cell.flag('rout');
  return { rout, ain: buffered(cell, 'latch', rout), connect: (rin, aout) => muller(cell, rout, rin, not(aout)) };
}

function semiDecoupled(cell: CellBuilder): Control {
  const a = cell.flag('a');
  const rout = cell.flag('rout');
  const connect = (rin: Net, aout: Net): void => {
    setClear(cell, a, and(rin, not(rout)), and(not(rin), rout, aout));
    setClear(cell, rout, and(a, not(aout)), not(a));
  };
  return { rout, ain: buffered(cell, 'latch', a), connect };
}

function fullyDecoupled(cell: CellBuilder): Control {
  const [a, b, rout, ain] = ['a', 'b', 'rout', 'ain'].map((name) => cell.flag(name));
  const latch = buffered(cell, 'latch', a);
  const connect = (rin: Net, aout: Net): void => {
    setClear(cell, a, and(rin, not(b), not(rout)), and(b, rout, aout));
    setClear(cell, rout, and(a, not(aout)), not(a));
    setClear(cell, ain, and(latch, not(b)), and(b, not(rin)));
    setClear(cell, b, ain, and(not(ain), not(latch)));
  };
  return { rout, ain, connect };
}

function doublyLatched(cell: CellBuilder): Control {
  const master = cell.flag('master');
  const slave = cell.flag('slave');
  const b = cell.counter('b', 1, 1);
  const ain = buffered(cell, 'ain', master);
  const rout = buffered(cell, 'rout', slave);
  const connect = (rin: Net, aout: Net): void => {
    muller(cell, master, rin, b);
    muller(cell, b, not(ain), rout);
    muller(cell, slave, not(b), not(aout));
  };
  return { rout, ain, connect };
}

/** The first is the default. */
export const STYLES: Readonly<Record<string, Style>> = {
  'flip-flop': { title: 'Dual-edge flip-flop', phases: 2, latches: 1, control: twoPhase(1, 1) },
  conversion: { title: 'Phase conversion', phases: 2, latches: 1, control: conversion },
  mousetrap: { title: 'MOUSETRAP', phases: 2, latches: 1, control: mousetrap },
  simple: { title: 'Simple four-phase', phases: 4, latches: 1, control: simple },
  'semi-decoupled': { title: 'Semi-decoupled', phases: 4, latches: 1, control: semiDecoupled },
  'fully-decoupled': { title: 'Fully decoupled', phases: 4, latches: 1, control: fullyDecoupled },
  'doubly-latched': { title: 'Doubly latched', phases: 4, latches: 2, control: doublyLatched },
  gasp: { title: 'GasP', phases: 2, latches: 1, timed: true, control: twoPhase(4, 2) },
  ipcmos: { title: 'IPCMOS', phases: 2, latches: 1, timed: true, control: twoPhase(7, 6) },
};
