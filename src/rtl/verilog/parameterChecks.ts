// Checks on a module's parameters.
import { appendTo } from '../../model/maps';
import type { ModuleText } from './moduleText';
import { indented, wrapped } from './syntax';

export interface Requirement {
  /** A constant expression. */
  readonly holds: string;
  /** An identifier that says what is wrong otherwise. */
  readonly complaint: string;
}

/** Icarus 11 has no `$error` at elaboration and a linter runs no `initial`, but every tool stops at a missing module. */
export function writeRequirements(
  module: ModuleText,
  requirements: readonly Requirement[],
  about = 'A parameter out of range stops the elaboration, at a module that does not exist.',
): void {
  module.section([`// ${about}`]);
  for (const { holds, complaint } of requirements) {
    const [block, instance] = ['g_out_of_range', 'refused'].map((name) => module.names.claim(name));
    module.write([
      ...wrapped(`if (!(${holds})) begin : ${block}`),
      ...indented([`${complaint} ${instance} ();`]),
      'end',
    ]);
  }
}

/** The stretches of consecutive values, in rising order. */
function runsOf(values: readonly bigint[]): [first: bigint, last: bigint][] {
  const runs: [bigint, bigint][] = [];
  for (const value of [...new Set(values)].sort((a, b) => Number(a - b))) {
    if (runs.at(-1)?.[1] === value - 1n) runs[runs.length - 1][1] = value;
    else runs.push([value, value]);
  }
  return runs;
}

/** As in `0 to 3, 7`. */
export function describeRuns(values: readonly bigint[]): string {
  return runsOf(values)
    .map(([first, last]) => (first === last ? first : `${first} to ${last}`))
    .join(', ');
}

const anyOf = (terms: readonly string[]): string =>
  terms.length === 1 ? terms[0] : terms.map((term) => (term.includes('&&') ? `(${term})` : term)).join(' || ');
const factor = (term: string): string => (term.includes('||') ? `(${term})` : term);

/** The condition that the parameters have the values of one of the rows. */
export function isAmong([name, ...others]: readonly string[], rows: readonly (readonly bigint[])[]): string {
  const rests = new Map<bigint, bigint[][]>();
  for (const [value, ...rest] of rows) appendTo(rests, value, rest);
  const byRest = new Map<string, bigint[]>();
  for (const [value, rest] of [...rests].sort(([a], [b]) => Number(a - b))) {
    const condition = others.length > 0 ? isAmong(others, rest) : '';
    appendTo(byRest, condition, value);
  }
  return anyOf(
    [...byRest].map(([rest, values]) => {
      const own = anyOf(
        runsOf(values).map(([lo, hi]) => (lo === hi ? `${name} == ${lo}` : `${name} >= ${lo} && ${name} <= ${hi}`)),
      );
      return rest ? `${factor(own)} && ${factor(rest)}` : own;
    }),
  );
}
