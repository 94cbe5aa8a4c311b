// The examples' guides, with a file for each topic of the gallery.
import type { Guides } from '../step';
import { ASYNCHRONOUS } from './asynchronous';
import { BASICS } from './basics';
import { CLOCKS } from './clocks';
import { ELASTIC } from './elastic';
import { NETWORKS } from './networks';
import { PROOFS } from './proofs';
import { PROTOCOLS } from './protocols';
import { THROUGHPUT } from './throughput';

export const GUIDES: Partial<Guides> = {
  ...BASICS,
  ...PROOFS,
  ...NETWORKS,
  ...PROTOCOLS,
  ...THROUGHPUT,
  ...ELASTIC,
  ...CLOCKS,
  ...ASYNCHRONOUS,
};
