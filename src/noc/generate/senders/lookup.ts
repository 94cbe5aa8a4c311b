// Tables as formulas, so that one module can serve terminals that differ.
import { range, type Topology } from '../topology';

/** A value that holds from where the step before it ends, up to but not including `below`. */
export interface Step {
  readonly below: number;
  readonly value: string | number;
}

/** A longer chain is halved, so that a large table nests no deeper than expressions may. */
const MAX_CHAIN = 16;

const enclosed = (value: Step['value']): string => (String(value).includes('?') ? `(${value})` : String(value));

function choice(name: string, steps: readonly Step[]): string {
  if (steps.length > MAX_CHAIN) {
    const half = steps.length >> 1;
    const [lower, upper] = [steps.slice(0, half), steps.slice(half)].map((part) => choice(name, part));
    return `${name} < ${steps[half - 1].below} ? (${lower}) : ${upper}`;
  }
  const tests = steps.slice(0, -1).map(({ below, value }) => `${name} < ${below} ? ${enclosed(value)}`);
  return [...tests, steps[steps.length - 1].value].join(' : ');
}

/** The value of the step in which `name` lies. */
export function stepwise(name: string, steps: readonly Step[]): string {
  return choice(
    name,
    steps.filter(({ value }, k) => value !== steps[k + 1]?.value),
  );
}

function indexed(name: string, values: readonly Step['value'][]): string {
  return stepwise(
    name,
    values.map((value, k) => ({ below: k + 1, value })),
  );
}

/** The value for the terminal whose parameters the formula reads. */
export function byTerminal({ grid }: Topology, values: readonly Step['value'][]): string {
  if (!grid) return indexed('n', values);
  const [width, height] = grid;
  const rows = range(height).map((y) => indexed('X', values.slice(y * width, (y + 1) * width)));
  return indexed('Y', rows);
}
