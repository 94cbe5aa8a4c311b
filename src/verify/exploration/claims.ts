// What an assertion or a probe claims, in words, and where it lies on the diagram.
import { lit, listed, type Lit } from '../../analysis/typedDesign';
import type { Check, Network } from '../../compile/network';
import type { BoundProbe } from '../../compile/probes';
import { pathOf } from '../../compile/problems';
import { grouped, plural } from '../../model/names';
import { timeUnit } from '../../model/time';

export function claimOf(network: Network, check: Check): string {
  if ('start' in check) return probeClaim(network, check);
  if ('range' in check) return `${check.path} is only set within ${check.range.bounds}`;
  if ('reads' in check) return `${check.path} is always true`;
  const channel = pathOf(check.place);
  if ('carries' in check) return `${channel} carries only ${check.carries.text}`;
  if (check.maxWait === 0) return `${channel} never stalls`;
  return `${channel} waits at most ${plural(check.maxWait, timeUnit(network))}`;
}

function probeClaim(network: Network, { path, check, max, within }: BoundProbe): string {
  const claims = [
    'has a start for each end',
    ...(check ? ['meets its check'] : []),
    ...(within === undefined ? [] : [`ends within ${plural(within, timeUnit(network))}`]),
    `has at most ${grouped(max)} open`,
  ];
  return `${path} ${listed(claims)}`;
}

export function litBy(network: Network, check: Check): Lit {
  if ('channel' in check) return lit(network, [check.channel]);
  if ('start' in check) return lit(network, [check.start.channel, check.end.channel]);
  const nodes = 'range' in check ? [check.range.node] : Array.from(check.reads.values(), ({ node }) => node);
  // Nobody drew the queue behind a machine's output.
  const drawn = nodes.map((node) => network.nodes[node].owner ?? node);
  return lit(network, [], drawn);
}
