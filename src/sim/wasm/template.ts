import { Code, type Slot, type StoredType } from './binary';

/** Where instances of a template may differ: in a constant, or in an address, which is a `base` and then an access. */
export interface Hole {
  readonly position: number;
  readonly kind: 'constant' | 'base' | 'load' | 'store';
  readonly type: StoredType;
  /** The index of its value. */
  readonly index: number;
}

/** A block's code with its addresses and constants left open, so that blocks can be compared and share it. */
export class Template extends Code {
  readonly holes: Hole[] = [];
  /** Each value is its slot's address, if it has a slot, plus its number. */
  private readonly slots: (Slot | undefined)[] = [];
  private readonly numbers: number[] = [];
  private depth = 0;

  /** Whether the code that is being written may be skipped. */
  get branching(): boolean {
    return this.depth > 0;
  }

  /** The same for templates that differ only in their values. */
  get shape(): string {
    const texts = chunks(this.bytes).map((chunk) => String.fromCharCode.apply(null, chunk));
    return this.locals.join('') + texts.join('');
  }

  /** To be asked once all slots have their addresses. */
  get values(): () => number[] {
    const { slots, numbers } = this;
    return () => numbers.map((number, k) => number + (slots[k]?.address ?? 0));
  }

  /** Pushes an i32 constant that may differ between the blocks that share the code. */
  varying(value: number): this {
    return this.hole('constant', 'i32', this.value(value, 0));
  }

  /** `displace` may add to the address on the stack. */
  loadAt(type: StoredType, place: Slot | number, offset = 0, displace?: () => void): this {
    const index = this.value(place, offset);
    this.hole('base', type, index);
    displace?.();
    return this.hole('load', type, index);
  }

  /** `value` may add to the address on the stack before it pushes the value. */
  storeAt(type: StoredType, place: Slot | number, offset: number, value: () => void): this {
    const index = this.value(place, offset);
    this.hole('base', type, index);
    value();
    return this.hole('store', type, index);
  }

  override when(body: () => void): this {
    this.depth++;
    super.when(body);
    this.depth--;
    return this;
  }

  /** Copies the code into a function that has this template's locals. */
  writeTo(code: Code, fill: (hole: Hole) => void): void {
    let from = 0;
    const copy = (to: number): void => {
      while (from < to) code.raw(this.bytes[from++]);
    };
    for (const hole of this.holes) {
      copy(hole.position);
      from++;
      fill(hole);
    }
    copy(this.bytes.length);
  }

  private value(place: Slot | number, offset: number): number {
    this.slots.push(typeof place === 'number' ? undefined : place);
    this.numbers.push(typeof place === 'number' ? place + offset : offset);
    return this.numbers.length - 1;
  }

  private hole(kind: Hole['kind'], type: StoredType, index: number): this {
    this.holes.push({ position: this.bytes.length, kind, type, index });
    // A mark that no byte equals, so that the shape tells holes apart.
    return this.raw(256 + 4 * KINDS.indexOf(kind) + TYPES.indexOf(type));
  }
}

const KINDS = ['constant', 'base', 'load', 'store'];
const TYPES = ['i32', 'i64', 'byte'];

/** Cuts bytes into pieces that are short enough to be the arguments of one call. */
function chunks(bytes: number[]): number[][] {
  if (bytes.length <= 8192) return [bytes];
  return Array.from({ length: Math.ceil(bytes.length / 8192) }, (_, k) => bytes.slice(8192 * k, 8192 * (k + 1)));
}
