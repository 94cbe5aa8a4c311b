// Writes the code of a block's tasks, one statement each. Values are written by `emitter.ts`.
import type { Memory, Net, Register } from '../../netlist/netlist';
import type { Block } from './blocks';
import { writeDraw } from './draws';
import { Emitter } from './emitter';
import { limbsOf, type MemoryMap } from './memoryMap';
import type { Task } from './tasks';
import type { Template } from './template';
import type { Watches } from './watches';
import { operandsOf } from './wide';

export const IMPORTS = ['draw', 'calculate'];
const [DRAW, CALCULATE] = IMPORTS.keys();

/** Arithmetic left to the host. The operands stand at `address` as 64-bit integers, and the result replaces the first. */
export interface HostCalculation {
  readonly net: Net;
  readonly operands: readonly Net[];
  readonly address: number;
}

/** Writes the code of blocks, and lists what they ask of the host. */
export class StatementWriter {
  readonly draws: Register[] = [];
  readonly calculations: HostCalculation[] = [];

  constructor(
    private readonly map: MemoryMap,
    private readonly mirrors: Watches['mirrors'],
  ) {}

  templateOf(block: Block): Template {
    const emitter = new Emitter(this.map, block);
    for (const task of block.tasks) this.write(task, emitter);
    return emitter.code;
  }

  private write(task: Task, emitter: Emitter): void {
    const { code } = emitter;
    const { kind, net, args, type, target } = task;
    switch (kind) {
      case 'compute':
        return emitter.prepare(task);
      case 'host':
        return this.calculate(task, emitter);
      case 'update':
        return this.update(task, emitter);
      case 'add':
      case 'sub': {
        const address = this.map.of(target as Register);
        return this.store(task, code, 0, () => {
          code.loadAt(type, address);
          emitter.push(args[0], type);
          code.op(type, kind);
        });
      }
      case 'raise':
        return this.raise(task, emitter);
      case 'write':
        return this.when(args[0], emitter, () => {
          for (let limb = 0; limb < limbsOf(net); limb++) {
            code.storeAt('i64', this.map.of(target as Memory), 8 * limb, () => {
              emitter.addOffset(target as Memory, args[1]);
              emitter.push(args[2], 'i64', limb);
            });
          }
        });
      case 'publish':
        for (let limb = 0; limb < limbsOf(net); limb++)
          code.storeAt(type, target as number, 8 * limb, () => emitter.push(args[0], type, limb));
    }
  }

  private when(enable: Task, emitter: Emitter, body: () => void): void {
    if (emitter.holds(enable)) return body();
    emitter.push(enable, 'i32');
    emitter.code.when(body);
  }

  /** Ors a bit into the value of a `gather`. */
  private raise({ args: [bit], target }: Task, emitter: Emitter): void {
    const { code } = emitter;
    const outlets = (target as Task).outlets ?? [];
    if (outlets.length === 0) return;
    const raised = code.newLocal('i32');
    emitter.push(bit, 'i32');
    if (!emitter.holds(bit)) code.loadAt('byte', outlets[0]).op('i32', 'or');
    code.set(raised);
    for (const slot of outlets) code.storeAt('byte', slot, 0, () => code.get(raised));
  }

  /** Changes an effect's register, and the next cycle's bits that say whether it is 0. */
  private store({ target, type }: Task, code: Template, limb: number, value: () => void): void {
    const address = this.map.of(target as Register);
    const places = this.mirrors.get(target as Register);
    if (!places) {
      code.storeAt(type, address, 8 * limb, value);
      return;
    }
    const stored = code.newLocal(type);
    code.storeAt(type, address, 0, () => {
      value();
      code.tee(stored);
    });
    for (const place of places) code.storeAt('byte', place, 0, () => code.get(stored).constant(type, 0).op(type, 'ne'));
  }

  private update(task: Task, emitter: Emitter): void {
    const { code } = emitter;
    const { target, type } = task;
    const [enable, next] = task.args;
    const register = target as Register;
    if (register.draws) return this.when(enable, emitter, () => this.draw(register, code));
    const address = this.map.of(register);
    for (let limb = 0; limb < limbsOf(register); limb++) {
      this.store(task, code, limb, () => {
        emitter.push(next, type, limb);
        if (emitter.holds(enable)) return;
        // A select, because under random traffic a branch here is mispredicted all the time.
        code.loadAt(type, address, 8 * limb);
        emitter.push(enable, 'i32');
        code.select();
      });
    }
  }

  /** Simple sets are drawn from in WebAssembly, and all others by the host. */
  private draw(register: Register, code: Template): void {
    const runs = register.draws?.runs;
    if (runs) return writeDraw(code, register, runs, this.map);
    code.varying(this.draws.length).call(DRAW);
    this.draws.push(register);
  }

  private calculate(task: Task, emitter: Emitter): void {
    const { code } = emitter;
    const { net, args } = task;
    const address = this.map.reserve(8 * (args.length + 1));
    args.forEach((arg, k) => code.storeAt('i64', address, 8 * k, () => emitter.push(arg, 'i64')));
    code.varying(this.calculations.length).call(CALCULATE);
    this.calculations.push({ net, operands: operandsOf(net), address });
    emitter.keep(task, () => code.loadAt('i64', address).convert('i64', task.type));
  }
}
