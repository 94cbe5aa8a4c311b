// The routing check as a whole: routes, the dependency graph and evacuation.
import type { Settings } from '../../compile/compile';
import type { ExpectedRouting, Model } from '../../model/model';
import { grouped, plural } from '../../model/names';
import { designOf } from '../rig';
import { evacuate, type Evacuation } from './evacuation';
import { followRoutes, type Routes } from './routes';
import { Unfollowable } from './walk';

export interface Finding {
  readonly about: 'routes' | 'hops' | 'dependencies' | 'evacuation';
  readonly verdict: 'good' | 'bad' | 'unknown';
  readonly text: string;
}

export interface RoutingReport {
  readonly findings: readonly Finding[];
  /** Missing if they cannot be followed. */
  readonly routes?: Routes;
  readonly evacuation: Evacuation;
}

function describeGraph({ queues, dependencies, cycle, escape, betweenEndpoints }: Routes): Finding {
  const graph = `The dependency graph has ${plural(queues, 'queue')} and ${plural(dependencies, 'edge')}`;
  const shape = cycle ? `with a cycle of ${plural(cycle.length, 'queue')}` : `and ${escape ? 'cycles' : 'no cycle'}`;
  const verdict = escape?.verdict ?? (cycle ? 'bad' : 'good');
  const limit =
    betweenEndpoints && verdict === 'good' && 'It ends at the endpoints, so protocol deadlock is not covered.';
  return {
    about: 'dependencies',
    verdict,
    text: [`${graph}, ${shape}.`, escape?.text, limit].filter(Boolean).join(' '),
  };
}

function describeRoutes(found: Routes): Finding[] {
  const { routes, failed, unaddressed, hops, betweenEndpoints } = found;
  if (routes === 0)
    return [{ about: 'routes', verdict: 'unknown', text: 'There are no routes: nothing sends a packet.' }];
  const mean = hops.reduce((total, count, length) => total + count * length, 0) / (routes - failed);
  const arrival =
    unaddressed.length === 0
      ? 'reaches its destination.'
      : `reaches ${betweenEndpoints ? 'an endpoint' : 'a sink'}. Whether it is the right one is not checked at ${plural(unaddressed.length, betweenEndpoints ? 'port' : 'sink')} without a "carries" assertion.`;
  return [
    failed > 0
      ? { about: 'routes', verdict: 'bad', text: `${grouped(failed)} of ${plural(routes, 'route')} fail.` }
      : { about: 'routes', verdict: 'good', text: `Every route (${grouped(routes)}) ${arrival}` },
    ...(hops.length > 0
      ? [
          {
            about: 'hops',
            verdict: 'good',
            text: `A route takes at most ${plural(hops.length - 1, 'hop')}, and ${mean.toFixed(2)} on average.`,
          } as const,
        ]
      : []),
    describeGraph(found),
  ];
}

function verdictOn({ outcome, inconclusive }: Evacuation): Finding['verdict'] {
  if (inconclusive || outcome === 'stuck') return 'unknown';
  return outcome === 'evacuated' ? 'good' : 'bad';
}

export function checkRouting(model: Model, settings: Settings = {}, seed = 1, cycles?: number): RoutingReport {
  const design = designOf(model, settings);
  const evacuation = evacuate(model, settings, design, seed, cycles);
  const last: Finding = { about: 'evacuation', verdict: verdictOn(evacuation), text: evacuation.text };
  try {
    const routes = followRoutes(design);
    return { findings: [...describeRoutes(routes), last], routes, evacuation };
  } catch (error) {
    if (!(error instanceof Unfollowable)) throw error;
    return {
      findings: [{ about: 'routes', verdict: 'unknown', text: `The routes are unknown. ${error.message}.` }, last],
      evacuation,
    };
  }
}

/** The ways in which a model fails an expectation. Its routes must always arrive. */
export function routingFailures(model: Model, settings: Settings, expected: ExpectedRouting, seed?: number): string[] {
  const { routes, evacuation, findings } = checkRouting(model, settings, seed);
  if (!routes || routes.failed > 0) return [findings[0].text];
  const actual: Record<keyof ExpectedRouting, unknown> = {
    hops: routes.hops.length - 1,
    dependencies: routes.dependencies,
    cyclic: routes.cycle !== undefined || routes.escape !== undefined,
    evacuation: evacuation.inconclusive ? 'unknown' : evacuation.outcome,
    conserved: evacuation.conserved,
  };
  return (Object.keys(expected) as (keyof ExpectedRouting)[])
    .filter((key) => expected[key] !== actual[key])
    .map((key) => `Routing: expected ${key} to be ${expected[key]}, got ${actual[key]}.`);
}
