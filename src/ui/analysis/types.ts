import { pathOf } from '../../compile/problems';
import { expandedAt } from '../../edit/signals';
import { joinPath } from '../../model/model';
import { plural } from '../../model/names';
import { describePacket } from '../../packets/layout';
import type { TypeViolation } from '../../verify/types/types';
import { useDocument } from '../state/document';
import type { Ask, Entry } from './report';
import { type Tone } from './report';

/** In a larger module only the sinks are listed. */
const MAX_CHANNELS_LISTED = 300;

function violationEntry({ message, lit, channel, path }: TypeViolation): Entry {
  const changes = path.filter(
    ({ packet }, k) => k === 0 || describePacket(packet) !== describePacket(path[k - 1].packet),
  );
  return {
    cells: [message],
    tone: 'bad',
    spotlight: () => ({
      ...lit,
      strong: { channels: [channel], nodes: [] },
      callouts: changes.map((hop) => ({ channel: hop.channel, text: describePacket(hop.packet) })),
    }),
    details: () =>
      path.map((hop) => ({
        cells: [`${hop.channel}: ${describePacket(hop.packet)}`],
        spotlight: () => ({ ...lit, strong: { channels: [hop.channel], nodes: [] } }),
      })),
  };
}

function channelsOnShow(): string[] | undefined {
  const { model, location } = useDocument.getState();
  const { instance } = location;
  const channels = instance === undefined ? undefined : expandedAt(model, instance)?.plain.channels;
  if (instance === undefined || !channels || channels.length > MAX_CHANNELS_LISTED) return undefined;
  return channels.map(({ name }) => joinPath(instance, name));
}

function verdictOf(checked: number, violated: number): { verdict: string; tone?: Tone } {
  if (violated > 0) return { verdict: 'violated', tone: 'bad' };
  return checked > 0 ? { verdict: 'holds', tone: 'good' } : { verdict: 'inferred' };
}

function describeSets(texts: readonly string[], widened?: boolean): string {
  if (texts.length === 0) return 'nothing';
  const sets = texts.length <= 2 ? texts.join(', or ') : `${texts[0]}, or ${plural(texts.length - 1, 'other set')}`;
  return widened ? `at most ${sets}` : sets;
}

export const types: Ask = async (service, model, options, onProgress) => {
  const {
    types: sets,
    checked,
    violations,
    warnings,
  } = await service.types(model, { ...options, channels: options.channels ?? channelsOnShow() }, onProgress);
  const [first] = violations.map(violationEntry);
  const { verdict, tone } = verdictOf(checked, violations.length);
  return {
    verdict,
    lead: {
      cells: [
        `${plural(checked, 'assertion')} checked, ${violations.length} violated, ${plural(warnings.length, 'warning')}.`,
      ],
      tone,
      spotlight: first?.spotlight,
    },
    sections: [
      { head: ['Violation'], entries: violations.map(violationEntry) },
      {
        head: ['Warning'],
        entries: warnings.map(({ message, place, lit }) => ({
          cells: [`${pathOf(place)}: ${message}`],
          tone: 'unsure',
          spotlight: () => ({ ...lit, strong: lit }),
        })),
      },
      {
        head: ['Channel', 'Packets'],
        entries: sets.map(({ at, texts, widened, lit }) => ({
          cells: [at, describeSets(texts, widened)],
          spotlight: () => ({ ...lit, strong: lit }),
          details: texts.length > 2 ? () => texts.map((text) => ({ cells: [text] })) : undefined,
        })),
      },
    ],
  };
};
