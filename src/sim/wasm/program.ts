import type { Net, Register } from '../../netlist/netlist';
import { assemble, Code } from './binary';
import { Emitter } from './emitter';
import { bytesOf, CYCLE_ADDRESS, limbsOf, typeOf, type MemoryMap } from './memoryMap';
import { needsHost, operandsOf, readsOf, resolve, schedule, type Effect, type Statement } from './schedule';

/** Engines optimise a function as a whole, and take far too long over large ones. */
const STATEMENTS_PER_FUNCTION = 400;
const IMPORTS = ['draw', 'calculate'];
const [DRAW, CALCULATE] = IMPORTS.keys();

/** Arithmetic left to the host. The operands stand at `address` as 64-bit integers, and the result replaces the first. */
export interface HostCalculation {
  readonly net: Net;
  readonly operands: readonly Net[];
  readonly address: number;
}

/** A module whose export `run(n)` carries out the effects n times. It calls `draw(k)` and `calculate(k)` by index. */
export interface Program {
  readonly binary: Uint8Array<ArrayBuffer>;
  readonly draws: readonly Register[];
  readonly calculations: readonly HostCalculation[];
}

/**
 * With `advances`, each round is a cycle; without, the effects only report on the current one. Only a `forcible`
 * program looks whether a choice is forced.
 */
export function generateProgram(
  effects: readonly Effect[],
  map: MemoryMap,
  advances: boolean,
  forcible = false,
): Program {
  const statements = schedule(effects);
  const parts: Statement[][] = [];
  for (let k = 0; k < statements.length; k += STATEMENTS_PER_FUNCTION)
    parts.push(statements.slice(k, k + STATEMENTS_PER_FUNCTION));

  const spills = reserveSpills(parts, map);
  const writer = new StatementWriter(map);
  const functions = parts.map((part) => {
    const emitter = new Emitter(map, spills, forcible);
    for (const statement of part) writer.write(statement, emitter);
    return emitter.code;
  });

  const run = new Code(1);
  run.get(0).when(() =>
    run.repeat(() => {
      functions.forEach((_, index) => run.call(IMPORTS.length + index));
      if (advances)
        run.storeAt('i64', CYCLE_ADDRESS, () => run.loadAt('i64', CYCLE_ADDRESS).constant('i64', 1).op('i64', 'add'));
      run.get(0).constant('i32', 1).op('i32', 'sub').tee(0);
    }),
  );
  return {
    binary: assemble(IMPORTS, [...functions, run], { run }),
    draws: writer.draws,
    calculations: writer.calculations,
  };
}

/** Finds room for the values that one function computes and a later one reads. */
function reserveSpills(parts: readonly Statement[][], map: MemoryMap): Map<Net, number> {
  const homes = new Map<Net, Statement[]>();
  const spills = new Map<Net, number>();
  for (const part of parts) {
    for (const statement of part) {
      const pending = readsOf(statement);
      for (let net = pending.pop(); net; net = pending.pop()) {
        const home = homes.get(net);
        if (!home) pending.push(...operandsOf(net));
        else if (home !== part && !spills.has(net)) spills.set(net, map.reserve(bytesOf(net)));
      }
      if (statement.kind === 'compute') homes.set(statement.net, part);
    }
  }
  return spills;
}

class StatementWriter {
  readonly draws: Register[] = [];
  readonly calculations: HostCalculation[] = [];

  constructor(private readonly map: MemoryMap) {}

  write(statement: Statement, emitter: Emitter): void {
    const { code } = emitter;
    switch (statement.kind) {
      case 'compute':
        return needsHost(statement.net) ? this.calculate(statement.net, emitter) : emitter.keep(statement.net);
      case 'update':
        return this.update(statement.register, emitter);
      case 'write': {
        const { memory } = statement;
        const { enable, address, data } = memory.write!;
        emitter.push(enable, 'i32');
        return void code.when(() => {
          for (let limb = 0; limb < limbsOf(data); limb++) {
            emitter.pushOffset(memory, address);
            emitter.push(data, 'i64', limb);
            code.store('i64', this.map.of(memory) + 8 * limb);
          }
        });
      }
      case 'publish': {
        const { net, address } = statement;
        for (let limb = 0; limb < limbsOf(net); limb++)
          code.storeAt(typeOf(net), address + 8 * limb, () => emitter.push(net, typeOf(net), limb));
      }
    }
  }

  private update(register: Register, emitter: Emitter): void {
    const { code } = emitter;
    const enable = resolve(register.enable!);
    if (register.draws) {
      emitter.push(enable, 'i32');
      return void code.when(() => code.constant('i32', this.draws.push(register) - 1).call(DRAW));
    }
    const type = typeOf(register);
    for (let limb = 0; limb < limbsOf(register); limb++) {
      code.storeAt(type, this.map.of(register) + 8 * limb, () => {
        emitter.push(register.next!, type, limb);
        if (enable.op === 'constant' && enable.lo === 1n) return;
        // A select, because under random traffic a branch here is mispredicted all the time.
        emitter.push(register, type, limb);
        emitter.push(enable, 'i32');
        code.select();
      });
    }
  }

  private calculate(net: Net, emitter: Emitter): void {
    const { code } = emitter;
    const operands = operandsOf(net);
    const address = this.map.reserve(8 * (operands.length + 1));
    operands.forEach((operand, k) => code.storeAt('i64', address + 8 * k, () => emitter.push(operand, 'i64')));
    code.constant('i32', this.calculations.push({ net, operands, address }) - 1).call(CALCULATE);
    emitter.keep(net, () => code.loadAt('i64', address).convert('i64', typeOf(net)));
  }
}
