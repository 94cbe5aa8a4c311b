import { headlineOf } from '../../verify/deadlock/headline';
import type { Verdict } from '../../verify/deadlock/verify';
import type { Witness } from '../../verify/deadlock/witness';
import { equationEntry } from './invariants';
import type { Ask, Entry, Report } from './report';

const TONES = { holds: 'good', fails: 'bad', unknown: 'unsure' } as const;

const shown = (witness: Witness): Pick<Entry, 'run' | 'spotlight'> => ({
  // Replay asks why the channel waits, so it goes to a cycle that gives the true answer.
  run: { ...witness, cycle: witness.whyCycle },
  spotlight: () => ({ ...witness.lit, strong: witness.ring }),
});

function reportOf(result: Verdict): Report {
  const { deadlock, watched, witness, blame, candidate, warnings, assertions, invariants } = result;
  // `scopedReport` says which channels were asked about.
  const headline = headlineOf(result, { scopeShown: true });
  const failure = assertions.find(({ verdict }) => verdict === 'fails');
  const grounds = witness ? [witness.why, blame?.text, `Watched: ${watched.description}.`] : [];
  return {
    verdict: headline.word,
    lead: {
      cells: [[headline.text, ...grounds].filter(Boolean).join(' ')],
      tone: headline.tone,
      ...(candidate && {
        spotlight: () => ({
          ...candidate.lit,
          callouts: candidate.queues.map(({ path, text: state }) => ({ node: path, text: state })),
        }),
      }),
      ...(failure && { run: failure.run, spotlight: () => failure.lit }),
      ...(witness && shown(witness)),
    },
    sections: [
      {
        head: ['State', 'Queues'],
        entries: Object.entries({ Blocked: witness?.blocked ?? [], Idle: witness?.idle ?? [] })
          .filter(([, nodes]) => nodes.length > 0)
          .map(([state, nodes]) => ({ cells: [state, nodes.join(', ')], spotlight: () => ({ channels: [], nodes }) })),
      },
      {
        head: ['Candidate'],
        entries:
          candidate?.queues.map(({ path, text: state }) => ({
            cells: [state],
            spotlight: () => ({ channels: [], nodes: [path] }),
          })) ?? [],
      },
      {
        head: ['Warning'],
        entries: warnings.map(({ message, lit, witness: run }) => ({
          cells: [message],
          tone: 'unsure',
          spotlight: () => lit,
          ...(run && shown(run)),
        })),
      },
      {
        head: ['Assertion', 'Verdict'],
        entries: assertions.map(({ verdict, text: about, lit, run }) => ({
          cells: [about, verdict],
          tone: TONES[verdict],
          spotlight: () => lit,
          run,
        })),
      },
      { head: ['Invariant'], entries: invariants.map(equationEntry), folded: deadlock !== 'free' },
    ],
  };
}

export const deadlock: Ask = async (service, ...args) => reportOf(await service.verify(...args));
