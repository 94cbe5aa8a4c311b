// Just enough of the WebAssembly binary format for straight-line integer code.

export type ValueType = 'i32' | 'i64';
/** A `byte` is an i32 on the stack. */
export type StoredType = ValueType | 'byte';

/** An address that may be chosen after the code that uses it has been written. */
export interface Slot {
  address: number;
}

const TYPE_CODES = { i32: 0x7f, i64: 0x7e };
const MAGIC_AND_VERSION = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
const SECTIONS = { type: 1, import: 2, function: 3, export: 7, code: 10 };
const NO_RESULT = 0x40;
const VECTOR_PREFIX = 0xfd;
/** The opcodes that load and store, and the alignment. `bytes` are a vector of 16. */
const ACCESS = {
  bytes: [0x00, 0x0b, 4],
  i32: [0x28, 0x36, 2],
  i64: [0x29, 0x37, 3],
  byte: [0x2d, 0x3a, 0],
  half: [0x2f, 0x3b, 1],
};

/** Opcodes for i32 and for i64. */
const TYPED = {
  eqz: [0x45, 0x50],
  eq: [0x46, 0x51],
  ne: [0x47, 0x52],
  lt_s: [0x48, 0x53],
  lt_u: [0x49, 0x54],
  ge_u: [0x4f, 0x5a],
  ctz: [0x68, 0x7a],
  add: [0x6a, 0x7c],
  sub: [0x6b, 0x7d],
  mul: [0x6c, 0x7e],
  div_u: [0x6e, 0x80],
  rem_u: [0x70, 0x82],
  and: [0x71, 0x83],
  or: [0x72, 0x84],
  xor: [0x73, 0x85],
  shl: [0x74, 0x86],
  shr_s: [0x75, 0x87],
  shr_u: [0x76, 0x88],
  rotl: [0x77, 0x89],
} as const;

export type TypedOp = keyof typeof TYPED;

/** Appends a number in LEB128, the format's encoding of integers. */
function unsigned(bytes: number[], value: number): void {
  for (; value >= 0x80; value >>>= 7) bytes.push((value & 0x7f) | 0x80);
  bytes.push(value);
}

function signed(bytes: number[], value: bigint): void {
  for (; value >= 0x40n || value < -0x40n; value >>= 7n) bytes.push(Number(value & 0x7fn) | 0x80);
  bytes.push(Number(value & 0x7fn));
}

/** The body of a function. Loads and stores take their base address from the stack. */
export class Code {
  readonly bytes: number[] = [];
  readonly locals: ValueType[] = [];

  constructor(readonly params = 0) {}

  newLocal(type: ValueType): number {
    this.locals.push(type);
    return this.params + this.locals.length - 1;
  }

  op(type: ValueType, op: TypedOp): this {
    return this.raw(TYPED[op][type === 'i32' ? 0 : 1]);
  }

  constant(type: ValueType, value: bigint | number): this {
    this.raw(type === 'i32' ? 0x41 : 0x42);
    if (value >= 0 && value < 0x40) return this.raw(Number(value));
    signed(this.bytes, BigInt.asIntN(type === 'i32' ? 32 : 64, BigInt(value)));
    return this;
  }

  /** Converts the top of the stack, keeping its sign. */
  convert(from: ValueType, to: ValueType): this {
    return from === to ? this : this.raw(to === 'i32' ? 0xa7 : 0xac);
  }

  /** Makes an unsigned i32 an i64. */
  widen(): this {
    return this.raw(0xad);
  }

  load(type: keyof typeof ACCESS, offset: number): this {
    if (type === 'bytes') this.raw(VECTOR_PREFIX);
    return this.raw(ACCESS[type][0]).indexed(ACCESS[type][2], offset);
  }

  store(type: keyof typeof ACCESS, offset: number): this {
    if (type === 'bytes') this.raw(VECTOR_PREFIX);
    return this.raw(ACCESS[type][1]).indexed(ACCESS[type][2], offset);
  }

  addBytes(): this {
    return this.raw(VECTOR_PREFIX).raw(0x6e);
  }

  /** Sets a range of memory to 0. */
  clear(address: number, bytes: number): this {
    return this.constant('i32', address).constant('i32', 0).constant('i32', bytes).raw(0xfc).raw(0x0b).raw(0);
  }

  copy(to: number, from: number, bytes: number): this {
    return this.constant('i32', to).constant('i32', from).constant('i32', bytes).raw(0xfc).raw(0x0a).raw(0).raw(0);
  }

  get(local: number): this {
    return this.indexed(0x20, local);
  }

  set(local: number): this {
    return this.indexed(0x21, local);
  }

  tee(local: number): this {
    return this.indexed(0x22, local);
  }

  select(): this {
    return this.raw(0x1b);
  }

  call(index: number): this {
    return this.indexed(0x10, index);
  }

  when(body: () => void): this {
    this.raw(0x04).raw(NO_RESULT);
    body();
    return this.raw(0x0b);
  }

  /** Runs `body`, and again for as long as it leaves a true value on the stack. */
  repeat(body: () => void): this {
    this.raw(0x03).raw(NO_RESULT);
    body();
    return this.indexed(0x0d, 0).raw(0x0b);
  }

  encode(): Uint8Array {
    return concat([vector(this.locals.map((type) => [1, TYPE_CODES[type]])), this.bytes, [0x0b]]);
  }

  raw(byte: number): this {
    this.bytes.push(byte);
    return this;
  }

  private indexed(byte: number, index: number): this {
    unsigned(this.raw(byte).bytes, index);
    return this;
  }
}

type Bytes = Uint8Array | number[];

function concat(parts: readonly Bytes[]): Uint8Array<ArrayBuffer> {
  const all = new Uint8Array(parts.reduce((length, part) => length + part.length, 0));
  let offset = 0;
  for (const part of parts) {
    all.set(part, offset);
    offset += part.length;
  }
  return all;
}

function leb(value: number): number[] {
  const bytes: number[] = [];
  unsigned(bytes, value);
  return bytes;
}

const vector = (items: readonly Bytes[]): Uint8Array => concat([leb(items.length), ...items]);
const sized = (content: Bytes): Uint8Array => concat([leb(content.length), content]);
const name = (text: string): Uint8Array => sized(new TextEncoder().encode(text));
const section = (id: number, items: readonly Bytes[]): Uint8Array => concat([[id], sized(vector(items))]);

/**
 * A module that imports `host.memory` and the `host` functions named, which take one i32 and come first in the
 * index space. Its own functions take no parameter or one i32. None has a result.
 */
export function assemble(
  imports: readonly string[],
  functions: readonly Code[],
  exports: Record<string, Code>,
): Uint8Array<ArrayBuffer> {
  const imported = (field: string, description: Bytes): Bytes => concat([name('host'), name(field), description]);
  // A function's type is its position in this list, which is its number of parameters.
  const types = [
    [0x60, 0, 0],
    [0x60, 1, TYPE_CODES.i32, 0],
  ];
  const importedItems = [imported('memory', [2, 0, 1]), ...imports.map((field) => imported(field, [0, 1]))];
  const functionTypes = functions.map(({ params }) => [params]);
  const exported = Object.entries(exports).map(([field, code]) =>
    concat([name(field), [0], leb(imports.length + functions.indexOf(code))]),
  );
  const bodies = functions.map((code) => sized(code.encode()));
  return concat([
    MAGIC_AND_VERSION,
    section(SECTIONS.type, types),
    section(SECTIONS.import, importedItems),
    section(SECTIONS.function, functionTypes),
    section(SECTIONS.export, exported),
    section(SECTIONS.code, bodies),
  ]);
}
