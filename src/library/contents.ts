// What the editor's first screen has of the library. It loads the rest on demand.
import type { Model } from '../model/model';
import standard from './standard.xmas.json';

export const FIRST_TOPIC = standard as unknown as Model;

/** Those of the other topics of `library.ts`, and then those of `protocols.ts`. */
export const LATER_TITLES: readonly string[] = ['Elastic', 'Threads', 'AXI4', 'Packets and order'];
