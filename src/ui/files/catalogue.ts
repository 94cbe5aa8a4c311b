// The gallery's topics, and for each example the paper that it is after.
import type { Model } from '../../model/model';

const XMAS = 'Chatterjee, Kishinevsky and Ogras, 2012';
const GOTMANOV = 'Gotmanov, Kishinevsky and Chatterjee, 2012';
const SELF = 'Cortadella, Kishinevsky and Grundmann';
const MANDAL = 'Mandal, Ayoub, Kishinevsky and Ogras, 2019';
const COLLINS = 'Collins and Carloni, 2007';
const PETRI = 'Cortadella and Kishinevsky, Elasticity and Petri Nets';
const KILADA = 'Kilada, Das and Stevens, 2010';
const THREADS = 'Dimitrakopoulos and others, 2014';
const BURNS = 'Burns, on synchronisers in GALS circuits';
const SUTHERLAND = 'Sutherland, 1989';
const STYLES = 'Frischenschlager and Frühwirth';

/** By topic, and then by the name of the example's file. Our own have no source. */
export const CATALOGUE: Readonly<Record<string, Readonly<Record<string, string>>>> = {
  Basics: {
    pipeline: '',
    'credit-loop': XMAS,
    'two-agents': XMAS,
    scoreboard: XMAS,
    'scoreboard-in-order': XMAS,
    'self-protocol': SELF,
  },
  Proofs: {
    'two-agents-deadlock': XMAS,
    'fork-join': GOTMANOV,
    'latency-fabric': 'Viktorov and Gotmanov, 2012',
    spidergon: 'van Gastel, Verbeek and Schmaltz, 2014',
  },
  'Networks on chip': {
    crossbar: '',
    mesh: '',
    hermes: 'Verbeek and Schmaltz, on deadlock and evacuation',
    octagon: 'Schmaltz and Borrione, on networks on chip in ACL2',
    oasis: 'Beidu, 2009',
    'oasis-2x2': 'Beidu, 2009',
    priority: MANDAL,
    'priority-high-split': MANDAL,
    'priority-low-split': MANDAL,
    'priority-ring': MANDAL,
  },
  Protocols: {
    'axi-crossbar': 'the AXI crossbar of the PULP platform',
    msi: 'Nagarajan, Sorin, Hill and Wood, 2020',
    packets: '',
    reorder: '',
    weighted: '',
  },
  Throughput: {
    'two-paths': COLLINS,
    counterexample: COLLINS,
    ring: PETRI,
    recycling: PETRI,
    'static-schedule': 'Boucaron, Millo and de Simone, 2006',
    'clocked-filter': '',
  },
  'Elastic circuits': {
    relay: 'Carloni and others, 1999',
    early: 'Casu and Macchiarulo, 2009',
    'lazy-forks': KILADA,
    mac: 'Ben Khadra, Bai and Schneider, 2014',
    multithread: THREADS,
    'multithread-md5': THREADS,
    'wire-pipelined': 'Casu and Macchiarulo, 2005',
    dlx: SELF,
    pdlx: 'Carloni and others, 1999',
    minimips: KILADA,
  },
  Clocks: { gals: BURNS, 'gals-indirect': BURNS, 'dual-edge': 'Konstantinou and others, 2018' },
  Asynchronous: {
    micropipeline: SUTHERLAND,
    'micropipeline-ring': SUTHERLAND,
    'micropipeline-decoder': SUTHERLAND,
    'micropipeline-multiplier': SUTHERLAND,
    'micropipeline-normaliser': SUTHERLAND,
    'micropipeline-memory': SUTHERLAND,
    mousetrap: STYLES,
    'nine-styles': STYLES,
    'three-tasks': STYLES,
  },
};

export interface Entry {
  readonly name: string;
  readonly topic: string;
  readonly source: string;
}

export const ENTRIES: readonly Entry[] = Object.entries(CATALOGUE).flatMap(([topic, examples]) =>
  Object.entries(examples).map(([name, source]) => ({ name, topic, source })),
);

/** Without case or accents, so that "fruhwirth" finds Frühwirth. */
const plain = (text: string): string => text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();

/** Whether every word of the query is in the entry, or in its model's title or description. */
export function matches(query: string, { name, topic, source }: Entry, model?: Model): boolean {
  const text = plain([name, topic, source, model?.title, model?.description].join(' '));
  return plain(query)
    .split(/\s+/)
    .every((word) => text.includes(word));
}
