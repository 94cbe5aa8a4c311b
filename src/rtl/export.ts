// The entry to the RTL compiler: a design in, the files of its folder out.
import type { Design } from '../compile/compile';
import type { BoundScenario } from '../compile/scenario';
import { writeSvg } from '../export/svg/diagram';
import { InputError } from '../model/errors';
import { findModule } from '../model/model';
import { grouped } from '../model/names';
import { addMonitors } from '../sim/monitors';
import { DEFAULT_SEED, Simulation } from '../sim/simulation';
import { factsOf } from '../sim/snapshot';
import { laidOutForRtl } from './arrays/sharedLayouts';
import { writeChecker } from './assertions/checker';
import { invariantAssertions } from './assertions/invariants';
import { uncheckedProperties } from './assertions/properties';
import { rankingAssertions } from './assertions/rankings';
import type { RtlAssertion } from './assertions/standard';
import { fusesocCore } from './handoff/fusesoc';
import { DIAGRAM_FILE, readme } from './handoff/readme';
import { designFiles, writeHierarchy, type Hierarchy } from './modules/hierarchy';
import { behaviouralPart, rtlRefusal } from './refusal';
import { sourceMapOf, type RtlSourceMap } from './sourceMap';
import { styleOf, type StyleOptions } from './style';
import { Coverage } from './testbench/coverage';
import { clockedTestbench } from './testbench/multiClock';
import { testbench } from './testbench/singleClock';

export const DEFAULT_TESTBENCH_CYCLES = 200;
/** Without a given length, the run goes on up to here until a packet comes out. */
const LONGEST_DEFAULT_RUN = 10_000;
const MAX_TESTBENCH_CYCLES = 1_000_000;
const MAX_TESTBENCH_BITS = 2 ** 30;

export interface RtlOptions extends StyleOptions, Partial<BoundScenario> {
  /** The testbench's length. */
  readonly cycles?: number;
  /** Without `cycles`, the testbench has this length, or more if no packet has come out by then. */
  readonly leastCycles?: number;
  /** Whether the assertions include the invariants (by default they do) and the ranking functions (they do not). */
  readonly invariants?: boolean;
  readonly rankings?: boolean;
  /** More for the file of assertions. */
  readonly assertions?: readonly RtlAssertion[];
}

export interface RtlPreview {
  /** The design's files, the top module's first, and then the assertions. */
  readonly files: ReadonlyMap<string, string>;
  readonly sources: RtlSourceMap;
}

function hierarchyOf(design: Design, options: RtlOptions): Hierarchy {
  const refusal = rtlRefusal(design.model) ?? behaviouralPart(design.network);
  if (refusal) throw new InputError(refusal.message);
  return writeHierarchy(design, styleOf(options), new Set(options.forced?.map(({ node }) => node)));
}

function sourceFiles(design: Design, hierarchy: Hierarchy, options: RtlOptions): [string, string][] {
  const { invariants = true, rankings = false, forced = [] } = options;
  const sources = designFiles(hierarchy)
    .map(({ name, text }): [string, string] => [name, text])
    .reverse();
  if (hierarchy.hasDomains) return sources;
  const monitors = addMonitors(design);
  const assertions = [
    ...(invariants ? invariantAssertions(design) : []),
    ...(rankings ? rankingAssertions(design, monitors, new Set(forced.map(({ node }) => node))) : []),
    ...(options.assertions ?? []),
  ];
  return [...sources, [`${hierarchy.checker}.sv`, writeChecker(design, hierarchy, monitors, assertions)]];
}

/** Only a module whose nodes all have a place can be drawn. */
function diagramOf(design: Design): string | undefined {
  const { model } = design;
  if (findModule(model, model.top)?.nodes.some(({ at }) => !at)) return undefined;
  return writeSvg(model, { capacities: factsOf(design, '')?.capacities });
}

/** What the user must be told beside the files. */
export function rtlWarnings({ network }: Design): string[] {
  return uncheckedProperties(network);
}

/** The same files as in the folder, but only those that need no run and no drawing. */
export function previewRtl(compiled: Design, options: RtlOptions = {}): RtlPreview {
  const design = laidOutForRtl(compiled);
  const hierarchy = hierarchyOf(design, options);
  return { files: new Map(sourceFiles(design, hierarchy, options)), sources: sourceMapOf(hierarchy) };
}

/** The files of the RTL folder, by name. */
export function exportRtl(compiled: Design, options: RtlOptions = {}): Map<string, string> {
  const design = laidOutForRtl(compiled);
  const { cycles, leastCycles = DEFAULT_TESTBENCH_CYCLES, seed = DEFAULT_SEED, forced = [] } = options;
  const hierarchy = hierarchyOf(design, options);
  const { top, ports } = hierarchy;
  const vectorBits = ports.reduce((sum, { width }) => sum + width, 1);
  const most = Math.min(MAX_TESTBENCH_CYCLES, Math.floor(MAX_TESTBENCH_BITS / vectorBits));
  const least = cycles ?? Math.min(leastCycles, most);
  if (least < 1 || least > most)
    throw new InputError(`This design's testbench can replay from 1 to ${grouped(most)} cycles.`);
  const diagram = diagramOf(design);
  const coverage = new Coverage(ports, least, cycles ?? Math.min(LONGEST_DEFAULT_RUN, most));
  const bench = hierarchy.hasDomains
    ? clockedTestbench(design, hierarchy, { seed, forced }, coverage)
    : testbench(new Simulation(design, { seed, forced }), hierarchy, coverage);
  return new Map([
    ...sourceFiles(design, hierarchy, options),
    [
      'files.f',
      designFiles(hierarchy)
        .map(({ name }) => `${name}\n`)
        .join(''),
    ],
    ['tb.sv', bench],
    [`${top.module.name}.core`, fusesocCore(hierarchy)],
    ['README.md', readme(design, hierarchy, { seed, forced }, coverage, diagram !== undefined)],
    ...(diagram === undefined ? [] : [[DIAGRAM_FILE, diagram] as const]),
  ]);
}
