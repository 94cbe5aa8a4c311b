import { Command } from 'commander';
import { channelsNamed } from '../../compile/copies';
import { grouped, plural } from '../../model/names';
import {
  boundLatency,
  derivationOf,
  type ChannelLatency,
  type LatencyResult,
  type Route,
} from '../../services/latency';
import { ignoreBreakOff, withTimeoutOption, withTimeLimit, type SearchOptions } from '../timeout';
import { loadModel, typedDesignIn } from '../load';
import { withModelOptions, repeatable } from '../options';
import { EXIT, report, table } from '../print/report';

/** More are listed only in the JSON. */
const ROUTES_SHOWN = 20;

export const latency = withTimeoutOption(
  withModelOptions(new Command('latency'), 'examples/latency-fabric.xmas.json --explain a'),
)
  .description('bound the worst-case wait on each channel, and from each source to each sink')
  .argument('<file>')
  .option('--explain <PATH>', "show how a channel's bound adds up (repeatable)", repeatable)
  .action(async (file: string, options: SearchOptions & { explain?: string[] }) => {
    const design = typedDesignIn(file, loadModel(file), options);
    const { channelsByPath } = design.network;
    const explained = (options.explain ?? [])
      .flatMap((path) => channelsNamed(design.network, path))
      .map(([, channel]) => channel);
    const result = await withTimeLimit(options, (limit) => boundLatency(design, limit)).catch(ignoreBreakOff);
    const channels = [...channelsByPath].map(([path, index]) => {
      const { bound = null, exact = null, unbounded, why, worst } = result?.channels[index] ?? {};
      const asked = explained.includes(index) && result;
      const derivation = asked ? derivationOf(result, result.channels[index]).map(({ text }) => text) : undefined;
      return [path, { bound, exact, unbounded, why, derivation, worst: asked ? worst : undefined }];
    });
    const routes = result?.routes.map(({ source, sink, bound, tighter, terms, why }) => {
      return { source, sink, bound, tighter, terms: terms.map(({ text }) => text), why };
    });
    const message = result?.exactness ?? 'Time ran out before there were bounds; a longer --timeout may give them.';
    report(
      options,
      { channels: Object.fromEntries(channels), routes: routes ?? [], sourcesOmitted: result?.sourcesOmitted, message },
      result
        ? [
            message,
            ...channelLines(result),
            ...routeLines(result),
            ...explained.flatMap((k) => explanation(result, result.channels[k])),
          ]
        : [message],
    );
    if (!result) process.exitCode = EXIT.noVerdict;
  });

function describeExact(exact: number | null, unbounded?: boolean): string {
  if (unbounded) return 'unbounded';
  return exact === null ? '?' : grouped(exact);
}

function channelLines(result: LatencyResult): string[] {
  const channels = result.channels.filter(({ hidden }) => !hidden);
  const rows = channels.map(({ path, bound, exact, unbounded }) => [
    path,
    bound === null ? 'none' : grouped(bound),
    describeExact(exact, unbounded),
  ]);
  const reasons = new Map<string, number>();
  for (const { why } of channels) if (why) reasons.set(why, (reasons.get(why) ?? 0) + 1);
  return [
    ...table(['Wait on', 'Bound', 'Exact'], rows),
    ...(reasons.size > 0 ? [''] : []),
    ...[...reasons].map(([why, count]) => `No bound on ${plural(count, 'channel')}: ${why}`),
  ];
}

function routeLines({ routes, sourcesOmitted }: LatencyResult): string[] {
  const cost = ({ bound }: Route): number => bound ?? Number.MAX_VALUE;
  const shown =
    routes.length > ROUTES_SHOWN ? routes.toSorted((a, b) => cost(b) - cost(a)).slice(0, ROUTES_SHOWN) : routes;
  const lines = shown.flatMap(({ source, sink, bound, tighter, terms, why }) => {
    const byRules = bound === null ? 'no bound by the rules' : `at most ${plural(bound, 'cycle')}`;
    const byExact = tighter === null || tighter === bound ? '' : `; at most ${grouped(tighter)} with the exact waits`;
    return [
      `${source} to ${sink}: ${byRules}${byExact}`,
      ...(why ? [why] : []).concat(terms.map(({ text }) => text)).map((line) => `  ${line}`),
    ];
  });
  if (shown.length < routes.length)
    lines.push(`These are the slowest of ${plural(routes.length, 'route')}; --json has them all.`);
  if (sourcesOmitted > 0) lines.push(`The routes from ${plural(sourcesOmitted, 'more source')} were left out.`);
  return lines.length > 0 ? ['', ...lines] : [];
}

function explanation(result: LatencyResult, channel: ChannelLatency): string[] {
  const steps = derivationOf(result, channel).map(
    ({ cycles, text }) => `  ${String(cycles ?? 'none').padStart(5)}  ${text}`,
  );
  return ['', `The bound on ${channel.path}`, ...(steps.length > 0 ? steps : [`  ${channel.why}`])];
}
