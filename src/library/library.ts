import type { Model } from '../model/model';
import standard from './standard.xmas.json';

/** Ordinary modules. Placing one copies it into the document, so a later library never changes a saved file. */
export const LIBRARY = standard as unknown as Model;
