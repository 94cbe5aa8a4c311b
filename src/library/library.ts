import type { Model } from '../model/model';
import elastic from './elastic.xmas.json';
import standard from './standard.xmas.json';
import threads from './threads.xmas.json';

/** One file for each topic, which its title names. */
export const TOPICS = [standard, elastic, threads] as unknown as readonly Model[];

/** Ordinary modules. Placing one copies it into the document, so a later library never changes a saved file. */
export const LIBRARY: Model = { ...TOPICS[0], modules: TOPICS.flatMap(({ modules }) => modules) };

/** Those of `protocols.ts`, which the palette names before it has loaded them. */
export const PROTOCOL_TITLES: readonly string[] = ['AXI4', 'Packets and order'];
