import type { Model } from '../model/model';
import elastic from './elastic.xmas.json';
import standard from './standard.xmas.json';
import threads from './threads.xmas.json';

/** One file for each topic, which its title names. */
export const TOPICS = [standard, elastic, threads] as unknown as readonly Model[];

/** Ordinary modules. Placing one copies it into the document, so a later library never changes a saved file. */
export const LIBRARY: Model = { ...TOPICS[0], modules: TOPICS.flatMap(({ modules }) => modules) };
