import type { Verdict } from '../../analysis/deadlock/verify';
import type { Witness } from '../../analysis/deadlock/witness';
import { equationEntry } from './invariants';
import type { Ask, Entry, Report } from './report';

const TONES = { free: 'good', holds: 'good', found: 'bad', fails: 'bad', unknown: 'unsure' } as const;

const shown = (witness: Witness): Pick<Entry, 'run' | 'spotlight'> => ({
  run: witness,
  spotlight: () => ({ ...witness.lit, strong: witness.ring }),
});

function reportOf({
  deadlock,
  text,
  watched,
  witness,
  blame,
  candidate,
  warnings,
  assertions,
  invariants,
}: Verdict): Report {
  const sentences = [text, witness?.why, blame?.text, `Watched: ${watched.description}.`];
  return {
    verdict: deadlock,
    lead: {
      cells: [sentences.filter(Boolean).join(' ')],
      tone: TONES[deadlock],
      ...(witness && shown(witness)),
      ...(candidate && {
        spotlight: () => ({
          ...candidate.lit,
          callouts: candidate.queues.map(({ path, text: state }) => ({ node: path, text: state })),
        }),
      }),
    },
    sections: [
      {
        head: ['Chain', 'Queues'],
        entries: Object.entries({ Blocked: witness?.blocked ?? [], Idle: witness?.idle ?? [] })
          .filter(([, nodes]) => nodes.length > 0)
          .map(([chain, nodes]) => ({ cells: [chain, nodes.join(', ')], spotlight: () => ({ channels: [], nodes }) })),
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
      { head: ['Invariant'], entries: invariants.map(equationEntry) },
    ],
  };
}

export const deadlock: Ask = async (service, ...args) => reportOf(await service.verify(...args));
