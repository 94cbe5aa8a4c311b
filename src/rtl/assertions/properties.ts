// The model's assertions on state and its probes, as assertions of the RTL.
import type { Design } from '../../compile/compile';
import type { Network } from '../../compile/network';
import type { BoundProbe } from '../../compile/probes';
import { assertionHolds } from '../../compile/stateLogic';
import { spellingOf } from '../../export/signals/prefixes';
import { grouped, plural } from '../../model/names';
import { CellBuilder } from '../../netlist/builder';
import { not } from '../../netlist/logic';
import { probeCircuit } from '../../sim/probes/circuit';
import { hasDomains } from '../modules/clockDomains';
import type { RtlAssertion } from './standard';

/** A checker has registers for each transaction that may be open. */
export const MOST_OPEN = 64;

/** Transactions that nothing tells apart need only a counter, however many they are. */
function isCheckable({ max, key, check, within }: BoundProbe): boolean {
  return max <= MOST_OPEN || (key === undefined && check === undefined && within === undefined);
}

function stateAssertions(design: Design): RtlAssertion[] {
  return design.network.stateAssertions.map((assertion) => {
    const claim = 'range' in assertion ? `the new value is in ${assertion.range.bounds}` : assertion.text;
    return {
      name: spellingOf(assertion.path),
      about: `${assertion.path}: ${claim.trim().replace(/\s+/g, ' ')}`,
      holds: assertionHolds(design, assertion),
    };
  });
}

function probeAssertions(design: Design, probe: BoundProbe): RtlAssertion[] {
  const { path, start, end, check, max, within } = probe;
  const { fails } = probeCircuit(design, probe, new CellBuilder(''));
  const stem = spellingOf(path);
  const claim = (cause: keyof typeof fails, name: string, about: string): RtlAssertion => ({
    name: `${stem}_${name}`,
    stem,
    about: `Probe ${path}, from ${start.path} to ${end.path}, ${about}.`,
    holds: not(fails[cause]),
  });
  return [
    claim('unopened', 'was_open', 'finds a transaction open at each end'),
    claim('max', 'max', `has at most ${plural(max, 'transaction')} open`),
    ...(check ? [claim('check', 'check', `closes only transactions with ${check.text}`)] : []),
    ...(within === undefined ? [] : [claim('within', 'within', `closes each within ${plural(within, 'cycle')}`)]),
  ];
}

export function propertyAssertions(design: Design): RtlAssertion[] {
  const probes = design.network.probes.filter(isCheckable);
  return [...stateAssertions(design), ...probes.flatMap((probe) => probeAssertions(design, probe))];
}

/** A sentence for each of the model's assertions and probes that the RTL does not check. */
export function uncheckedProperties(network: Network): string[] {
  const { assertions, stateAssertions: onState, probes } = network;
  if (hasDomains(network)) {
    const hasAny = assertions.length + onState.length + probes.length > 0;
    return hasAny ? ['The RTL checks no assertion and no probe, because the design has clock domains.'] : [];
  }
  const advice = `Give it a "max" of at most ${grouped(MOST_OPEN)}.`;
  return probes
    .filter((probe) => !isCheckable(probe))
    .map(({ path, max }) => `The RTL does not check the probe ${path}, which may have ${grouped(max)} open. ${advice}`);
}
