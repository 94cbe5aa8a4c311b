// Which channels an analysis is asked about, and how its command and its report say so.
import { create } from 'zustand';
import { unmarked } from '../../elaborate/twins';
import { joinPath } from '../../model/model';
import { plural } from '../../model/names';
import { pathsOfCopy } from '../state/copies';
import { useDocument, type DocumentState } from '../state/document';
import type { Question, Report } from './report';

const CHANNELS_NAMED = 6;

/** The analyses that have "Selected channels only" ticked. */
export const useScope = create<{ readonly narrowed: ReadonlySet<Question> }>(() => ({ narrowed: new Set() }));

export function setNarrowed(question: Question, ticked: boolean): void {
  const narrowed = new Set(useScope.getState().narrowed);
  if (ticked) narrowed.add(question);
  else narrowed.delete(question);
  useScope.setState({ narrowed });
}

/** By path. An array or a bundle has one, which stands for all its channels. Outside any instance there are none. */
export function selectedChannels({ location: { instance }, selection }: DocumentState): string[] {
  if (instance === undefined) return [];
  return [...selection.channels].map((name) => joinPath(instance, unmarked(name)));
}

/** Undefined if the analysis is about the whole model, or chooses its own channel. */
export function channelsFor(question: Question): string[] | undefined {
  const state = useDocument.getState();
  const channels = selectedChannels(state);
  if (channels.length === 0) return undefined;
  // A rate is that of one channel: the chosen copy of an array, and the first member of a bundle.
  if (question.selection === 'measures') return pathsOfCopy('channel', [...state.selection.channels][0]).slice(0, 1);
  return useScope.getState().narrowed.has(question) ? channels : undefined;
}

function inBrief(channels: readonly string[]): string {
  return channels.length === 1 ? channels[0] : plural(channels.length, 'channel');
}

/** The label of a command that starts the analysis, as in `Verify: c1 only`. */
export function scopedLabel(question: Question, label = question.verb): string {
  const channels = channelsFor(question);
  if (!channels) return label;
  return question.selection === 'measures' ? `${label} at ${channels[0]}` : `${label}: ${inBrief(channels)} only`;
}

/** A fault on some channels is a fault of the model, but a clean verdict on them says nothing of the others. */
export function scopedReport(question: Question, channels: readonly string[] | undefined, report: Report): Report {
  if (!channels || question.selection !== 'narrows') return report;
  const { verdict, lead } = report;
  const named = channels.length > CHANNELS_NAMED ? inBrief(channels) : channels.join(', ');
  const cells = [`This covers only ${named}, and not the whole model. ${lead.cells.join(' ')}`];
  if (lead.tone === 'bad') return { ...report, lead: { ...lead, cells } };
  return { ...report, verdict: `${inBrief(channels)} only: ${verdict}`, lead: { ...lead, cells, tone: 'unsure' } };
}

/** The box shows only while channels are selected, and must not stay ticked out of sight. */
export function startScope(): void {
  useDocument.subscribe((now, before) => {
    if (useScope.getState().narrowed.size === 0) return;
    if (now.origin !== before.origin || selectedChannels(now).length === 0) useScope.setState({ narrowed: new Set() });
  });
}
