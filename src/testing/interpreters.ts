// The instruction sets of the example processors, one instruction at a time. Each gives its memory writes.

function decode(word) {
  const [rs, rt, rd] = [21, 16, 11].map((low) => (word >>> low) % 32);
  return { op: word >>> 26, rs, rt, rd, fn: word % 64, imm: (word << 16) >> 16 };
}

function calculate(fn, a, b, bits) {
  const signed = (value) => (value << (32 - bits)) >> (32 - bits);
  return { 32: a + b, 34: a - b, 36: a & b, 37: a | b, 38: a ^ b, 42: Number(signed(a) < signed(b)) }[fn];
}

/** DLX with 16-bit words, addressed by word. It halts at a branch to itself. */
export function runDlx(program, data) {
  const registers = new Uint16Array(8);
  const memory = Uint16Array.of(...data, ...Array(8 - data.length).fill(0));
  const writes = [];
  for (let [pc, last, count] = [0, -1, 0]; ; count++) {
    if (pc === last) return { writes, instructions: count - 1 };
    last = pc;
    const { op, rs, rt, rd, fn, imm } = decode(program[pc++]);
    const address = (registers[rs] + imm) & 0xffff;
    if (op === 0) registers[rd] = calculate(fn, registers[rs], registers[rt], 16);
    else if (op === 8) registers[rt] = address;
    else if (op === 35) registers[rt] = memory[address] ?? 0;
    else if (op === 43) writes.push({ address, value: (memory[address] = registers[rt]) });
    else if ((registers[rs] === 0) === (op === 4)) pc += imm;
    registers[0] = 0;
  }
}

/** MIPS with 8-bit words, in one memory with its program. It halts at a jump to itself. */
export function runMips(bytes) {
  const registers = new Uint8Array(8);
  const memory = Buffer.alloc(64);
  const writes = [];
  memory.set(bytes);
  for (let [pc, last] = [0, -1]; pc !== last; registers[0] = 0) {
    const { op, rs, rt, rd, fn, imm } = decode(memory.readUInt32BE(pc));
    last = pc;
    pc = pc + 4;
    const address = (registers[rs] + imm) & 0xff;
    if (op === 0) registers[rd] = calculate(fn, registers[rs], registers[rt], 8);
    else if (op === 8) registers[rt] = address;
    else if (op === 32) registers[rt] = memory[address] ?? 0;
    else if (op === 40) writes.push({ address, value: (memory[address] = registers[rt]) });
    else if (op === 2) pc = 4 * imm;
    else if (registers[rs] === registers[rt]) pc += 4 * imm;
  }
  return { writes };
}

/** Instructions on few registers, so that they depend on each other. Branches go forwards, and the last one halts. */
export function randomProgram(d, length, mips = false) {
  const register = () => d.int(0, 3);
  const word = (op, rs, rt, low) => ((op << 26) | (rs << 21) | (rt << 16) | (low & 0xffff)) >>> 0;
  const [load, store, base] = mips ? [32, 40, 56] : [35, 43, 0];
  const forms = [
    () => word(0, register(), register(), (register() << 11) | d.pick([32, 34, 36, 37, 42, mips ? 32 : 38])),
    () => word(8, register(), register(), d.int(-9, 9)),
    () => word(load, 0, register(), base + d.int(0, 7)),
    () => word(store, 0, register(), base + d.int(0, 7)),
  ];
  const branch = (left) => word(mips ? 4 : d.int(4, 5), register(), mips ? register() : 0, d.int(0, Math.min(left, 2)));
  const body = Array.from({ length: length - 4 }, (_, k) => (d.chance(0.2) ? branch(length - 5 - k) : d.pick(forms)()));
  return [...body, ...[1, 2, 3].map((rt) => word(store, 0, rt, base + rt)), word(4, 0, 0, -1)];
}
