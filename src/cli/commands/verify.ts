import { Command } from 'commander';
import { plural } from '../../model/names';
import { timeUnit } from '../../model/time';
import { headlineOf, listed, TOO_LATE, verifyDesign, type Verdict } from '../../services/deadlock';
import { ignoreBreakOff, withTimeoutOption, withTimeLimit, type SearchOptions } from '../timeout';
import { writeModel } from '../io/files';
import { loadWithSettings, typedDesignIn } from '../load';
import { withModelOptions, repeatable } from '../options';
import { EXIT, report } from '../print/report';

/** More would push the cause off the screen. */
const INVARIANTS_BESIDE_A_FAULT = 3;

interface Options extends SearchOptions {
  readonly channel?: string[];
  readonly output?: string;
}

export const verify = withTimeoutOption(
  withModelOptions(new Command('verify'), 'examples/two-agents.xmas.json --set credits=3 --set k=1'),
)
  .description('prove a model free of deadlock or find a run into one, and settle its assertions')
  .argument('<file>')
  .option('--channel <PATH>', "a channel to watch, in place of the model's default (repeatable)", repeatable)
  .option('-o, --output <OUT>', 'write the model with the run that was found as its scenario')
  .action(async (file: string, options: Options) => {
    const model = loadWithSettings(file, options);
    const design = typedDesignIn(file, model, options);
    const verifying = withTimeLimit(options, (limit) => verifyDesign(design, limit, options.channel));
    const verdict = await verifying.catch(ignoreBreakOff);
    if (!verdict) {
      process.exitCode = EXIT.noVerdict;
      return report(options, { deadlock: 'unknown', dead: [], invariants: [], message: TOO_LATE }, [TOO_LATE]);
    }

    const { deadlock, witness, assertions } = verdict;
    const lines = linesOf(verdict);
    const run = witness ?? assertions.find((assertion) => assertion.run)?.run;
    if (run && options.output !== undefined) {
      writeModel(options.output, { ...model, scenario: run.scenario });
      const look = run.channel === undefined ? '' : `, and look at ${run.channel}`;
      lines.push('', `Wrote the run to ${options.output}. Open it, go to ${timeUnit(model)} ${run.cycle}${look}.`);
    } else if (run) lines.push('', 'To replay the run, write it with -o FILE.');
    else if (options.output !== undefined) lines.push('', `No run was found, so ${options.output} was not written.`);
    report(options, jsonOf(verdict), lines);

    const outcomes = [deadlock, ...assertions.map((assertion) => assertion.verdict)];
    if (outcomes.includes('found') || outcomes.includes('fails')) process.exitCode = EXIT.modelFault;
    else if (outcomes.includes('unknown')) process.exitCode = EXIT.noVerdict;
  });

function jsonOf(result: Verdict): object {
  const { deadlock, method, text, watched, invariants, witness, blame, candidate, warnings, assertions, states } =
    result;
  return {
    deadlock,
    dead: witness?.dead ?? [],
    invariants: invariants.map((invariant) => invariant.text),
    message: text,
    headline: headlineOf(result).text,
    method,
    watched: watched.channels,
    states,
    run: witness && {
      scenario: witness.scenario,
      cycle: witness.cycle,
      loopStart: witness.loopStart,
      period: witness.period,
    },
    why: witness?.why,
    blocked: witness?.blocked,
    idle: witness?.idle,
    cause: blame && { role: blame.role, synchronisers: blame.synchronisers, message: blame.text },
    candidate: candidate && { dead: candidate.dead, queues: candidate.queues.map((queue) => queue.text) },
    warnings: warnings.map(({ code, message, lit }) => ({ code, message, channels: lit.channels })),
    assertions: assertions.map(({ channel, name, verdict, text, run }) => ({
      channel,
      name,
      verdict,
      message: text,
      run,
    })),
  };
}

function linesOf(result: Verdict): string[] {
  const { deadlock, watched, invariants, witness, blame, candidate, warnings, assertions } = result;
  const isFolded = deadlock !== 'free' && invariants.length > INVARIANTS_BESIDE_A_FAULT;
  const equations = isFolded
    ? [`There are ${plural(invariants.length, 'invariant')}; --json lists them.`]
    : invariants.map(({ text }) => text);
  const section = (title: string, lines: readonly string[]): string[] =>
    lines.length > 0 ? ['', title, ...lines.map((line) => `  ${line}`)] : [];
  return [
    headlineOf(result).text,
    ...(witness ? [witness.why] : []),
    ...(witness?.blocked.length ? [`Blocked queues: ${listed(witness.blocked, 20)}.`] : []),
    ...(witness?.idle.length ? [`Idle queues: ${listed(witness.idle, 20)}.`] : []),
    ...(blame ? [blame.text] : []),
    ...(witness ? [`Watched: ${watched.description}.`] : []),
    ...warnings.map(({ message }) => `Warning: ${message}`),
    ...section('Candidate', candidate?.queues.map((queue) => queue.text) ?? []),
    ...section(
      'Assertions',
      assertions.map(({ verdict, text }) => `${verdict.padEnd(7)} ${text}`),
    ),
    ...section('Invariants', equations),
  ];
}
