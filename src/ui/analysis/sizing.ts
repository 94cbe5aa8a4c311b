import { applyReworks } from '../../edit/rework';
import { fraction, isSlower } from '../../graph/ratio';
import { plural } from '../../model/names';
import type { Sizing } from '../../performance/sizing';
import type { Callout, Spotlight } from '../state/spotlight';
import type { Ask, Entry, Report, ReportSection } from './report';

type Noun = 'slot' | 'empty buffer';

export function calloutsOf({ additions }: Sizing, noun: Noun): Callout[] {
  return additions.map(({ count, lit }) => ({
    node: lit.nodes[0],
    channel: lit.channels[0],
    text: `+${plural(count, noun)}`,
  }));
}

export function fixOf({ additions }: Sizing, noun: Noun): Entry['fix'] {
  const count = additions.reduce((total, addition) => total + addition.count, 0);
  const reworks = additions.map(({ rework }) => rework);
  return count === 0
    ? undefined
    : { label: `Add ${plural(count, noun)}`, apply: (model) => applyReworks(model, reworks) };
}

function reportOf(sizing: Sizing, noun: Noun): Report {
  const { channel, additions, before, after, exact, text } = sizing;
  const whole: Spotlight = {
    channels: additions.flatMap(({ lit }) => lit.channels),
    nodes: additions.flatMap(({ lit }) => lit.nodes),
    callouts: calloutsOf(sizing, noun),
  };
  const section: ReportSection = {
    head: noun === 'slot' ? ['Queue', 'More slots'] : ['Channel', 'Empty buffers'],
    entries: additions.map(({ path, count, lit }) => ({
      cells: [path, String(count)],
      spotlight: () => ({ ...whole, strong: lit }),
    })),
  };
  return {
    verdict: isSlower(before, after) ? `${fraction(before)} → ${fraction(after)}` : fraction(after),
    lead: {
      cells: [`${text} The rates are those of ${channel}.`],
      tone: exact ? undefined : 'unsure',
      fix: fixOf(sizing, noun),
      spotlight: additions.length > 0 ? () => whole : undefined,
    },
    sections: [section],
  };
}

export const sizing: Ask = async (service, ...args) => reportOf(await service.size('slots', ...args), 'slot');

export const slack: Ask = async (service, ...args) => reportOf(await service.size('buffers', ...args), 'empty buffer');
