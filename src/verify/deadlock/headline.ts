// A verdict at a glance: the worst of all that it says, and what it covers.
import { grouped, plural } from '../../model/names';
import type { Verdict } from './verify';

export interface Headline {
  /** A word or a few, such as `free`. */
  readonly word: string;
  readonly tone: 'good' | 'bad' | 'unsure';
  /** The worst news comes first. */
  readonly text: string;
}

/** `scopeShown` is for a caller that names the watched channels beside the word, which then need not count them. */
export function headlineOf(result: Verdict, { scopeShown = false } = {}): Headline {
  const { deadlock, text, watched, assertions, warnings } = result;
  const failed = assertions.filter(({ verdict }) => verdict === 'fails').length;
  const unsettled = assertions.filter(({ verdict }) => verdict === 'unknown').length;
  const news: string[] = [];
  if (failed > 0) news.push(failed === 1 ? 'An assertion fails.' : `${grouped(failed)} assertions fail.`);
  if (unsettled > 0)
    news.push(unsettled === 1 ? 'An assertion is unsettled.' : `${grouped(unsettled)} assertions are unsettled.`);
  if (deadlock === 'found') return { word: 'found', tone: 'bad', text: [text, ...news].join(' ') };

  const scope =
    watched.channels.length === 0 && result.method === undefined ? [] : [`Watched: ${watched.description}.`];
  const whole = [...news, text, ...scope].join(' ');
  if (failed > 0) return { word: 'violated', tone: 'bad', text: whole };
  if (deadlock === 'unknown') return { word: 'unknown', tone: 'unsure', text: whole };
  if (unsettled > 0) return { word: 'unsettled', tone: 'unsure', text: whole };
  if (watched.narrowed) {
    const word = scopeShown ? 'free' : `free on ${plural(watched.channels.length, 'channel')}`;
    return { word, tone: 'unsure', text: whole };
  }
  // With these warnings, a run can be seen to get stuck although the model is free.
  const mayGetStuck = warnings.some(({ code }) => code === 'dead-channel' || code === 'zero-rate');
  return { word: 'free', tone: mayGetStuck ? 'unsure' : 'good', text: whole };
}
