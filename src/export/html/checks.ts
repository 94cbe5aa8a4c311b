// What the design document says of a model's scenario, assertions and expectations.
import type { Compilation } from '../../compile/compile';
import { checksOf, hasChecks } from '../../compile/network';
import { bindScenario, DEFAULT_SEED } from '../../compile/scenario';
import { stretchesOf } from '../../edit/scenario';
import type { Expectation, Forcing, Model, Scenario } from '../../model/model';
import { grouped, plural } from '../../model/names';
import { timeLabel, timeUnit } from '../../model/time';
import { describePacket } from '../../packets/layout';
import { failedAssertions } from '../../sim/assertionLog';
import { checkExpectations, type Outcome } from '../../sim/expectations';
import type { Table } from './table';

export interface Check {
  /** A sentence for the head of the results. */
  readonly summary: string;
  readonly failures: number;
  readonly table: Table;
}

/** Without `outcomes`, those that need an analysis are listed as not checked. */
export function expectationCheck(model: Model, outcomes?: readonly Outcome[]): Check | undefined {
  const { expect = [] } = model;
  if (expect.length === 0) return undefined;
  const unchecked = new Set<Expectation>();
  const skip = (expectation: Expectation): string[] => {
    unchecked.add(expectation);
    return [];
  };
  const all = outcomes ?? checkExpectations(model, {}, undefined, skip);
  const rows = all.map(({ about, failures }, k) => {
    if (failures.length > 0) return [about, `fails: ${failures.join(' ')}`];
    return [about, unchecked.has(expect[k]) ? 'not checked: it needs an analysis' : 'holds'];
  });
  const failures = all.filter((outcome) => outcome.failures.length > 0).length;
  const held = rows.filter(([, outcome]) => outcome === 'holds').length;
  return {
    summary: `Expectations that hold: ${grouped(held)} of ${grouped(all.length)}.`,
    failures,
    table: { caption: 'Expectations', head: ['Expectation', 'Outcome'], rows },
  };
}

/** The run is from cycle 0 up to but not including `end`. */
export function assertionCheck(
  { network, design }: Compilation,
  scenario: Scenario | undefined,
  end: number,
): Check | undefined {
  if (!network || !hasChecks(network)) return undefined;
  const caption = 'Failed assertions';
  const checks = checksOf(network).length;
  const head = [checks > network.assertions.length ? 'Assertion' : 'Channel', 'Failures', 'The first'];
  if (!design || end === 0)
    return {
      summary: 'The assertions are not checked, since there is no run.',
      failures: 0,
      table: { caption, head, rows: [] },
    };
  const failed = failedAssertions(design, bindScenario(network, scenario).scenario, end);
  const held = checks - failed.length;
  const range = `${timeUnit(network)}s 0 to ${grouped(end - 1)}`;
  return {
    summary: `Assertions that hold in ${range} of this run: ${grouped(held)} of ${grouped(checks)}.`,
    failures: failed.length,
    table: {
      caption,
      head,
      rows: failed.map(({ first, times }) => [first.name ?? first.channel ?? '', grouped(times), first.message]),
    },
  };
}

function describeChoice({ oracle, packet }: Pick<Forcing, 'oracle' | 'packet'>): string {
  const choices = [];
  if (oracle !== undefined) choices.push(oracle ? 'willing' : 'not willing');
  if (packet) choices.push(`sends ${describePacket(packet)}`);
  return choices.join(', ');
}

function describeSpan(first: number, last: number): string {
  return first === last ? grouped(first) : `${grouped(first)} to ${grouped(last)}`;
}

export function describeScenario(
  model: Model,
  { seed = DEFAULT_SEED, forced = [] }: Scenario = {},
  end: number,
): { summary: string; table: Table } {
  const late = end > 0 ? forced.filter(({ cycle }) => cycle >= end).length : 0;
  const beyond = late > 0 ? ` The run ends before ${grouped(late)} of them.` : '';
  return {
    summary: `The scenario has the seed ${seed} and ${plural(forced.length, 'forced choice')}.${beyond}`,
    table: {
      caption: 'Forced choices',
      head: [timeLabel(timeUnit(model)), 'Node', 'Choice'],
      rows: stretchesOf(forced).map((stretch) => [
        describeSpan(stretch.first, stretch.last),
        stretch.node,
        describeChoice(stretch),
      ]),
    },
  };
}
