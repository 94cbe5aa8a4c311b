// The figures and documents that `export` writes.
import { compile } from '../../compile/compile';
import { findChannels } from '../../compile/copies';
import { Tally } from '../../sim/statistics/tally';
import { recordSequence } from '../../debug/sequence/record';
import { placeMissing } from '../../drawing/arrange';
import { atOnce } from '../../drawing/steps';
import { namesOf, selectionOf } from '../../edit/change';
import { rowsOf } from '../../edit/waves';
import { writeDot } from '../../export/dot';
import { writeSequenceSvg } from '../../export/sequence/chart';
import { writeSvg } from '../../export/svg/diagram';
import { writeWavesSvg } from '../../export/svg/waves';
import { writeWaveDrom } from '../../export/waves/wavedrom';
import { InputError } from '../../model/errors';
import { findModule, findNode, joinPath, type Model, type Module, type WaveRow } from '../../model/model';
import { suggestion } from '../../model/names';
import { timeUnit } from '../../model/time';
import { isNamed } from '../../noc/sweep/probes';
import { machineSignalsAt } from '../../sim/machineSignals';
import { Simulation } from '../../sim/simulation';
import { factsOf, snapshotOf } from '../../sim/snapshot';
import { Timeline } from '../../sim/timeline';
import { recordWaves, type WaveTable } from '../../sim/waveTable';
import { loadWithSettings, runOf } from '../load';
import type { RunOptions } from '../options';
import { toPng } from './png';

const DEFAULT_FIGURE_CYCLES = 32;
const DOCUMENT_CYCLES = 1000;
/** How much of the document's run its waves show: by default, and at most with --cycles. */
const DOCUMENT_WAVES = { usual: 64, most: 500 };

export interface FigureOptions extends RunOptions {
  readonly module?: string;
  readonly instance?: string;
  readonly node?: readonly string[];
  readonly signal?: readonly string[];
  readonly atCycle?: number;
  readonly from: number;
  readonly cycles?: number;
}

function missing(what: string, name: string, known: Iterable<string>): never {
  throw new InputError(`There is no ${what} "${name}".${suggestion(name, known)}`);
}

function chosenModule(model: Model, { module = model.top, instance }: FigureOptions): Module {
  const named = (name: unknown): Module =>
    findModule(model, name) ?? missing('module', String(name), namesOf(model.modules));
  if (!instance) return named(module);
  let host = named(model.top);
  for (const name of instance.split('.')) {
    const node = findNode(host, name);
    if (node?.kind !== 'instance') missing('instance', name, namesOf(host.nodes));
    host = named(node.module);
  }
  return host;
}

/** ELK takes half a second to load, so it waits until something has to be laid out. */
const elk: Parameters<typeof placeMissing>[1] = {
  layout: async (graph) => new (await import('elkjs/lib/elk.bundled.js')).default().layout(graph),
};

export async function laidOut(model: Model): Promise<Model> {
  return placeMissing(model, elk);
}

function simulate(file: string, model: Model, options: FigureOptions, cycle: number): Simulation {
  const { design, scenario } = runOf(file, model, options);
  const simulation = new Simulation(design, scenario);
  simulation.run(cycle);
  return simulation;
}

async function diagram(file: string, options: FigureOptions): Promise<string> {
  const model = await laidOut(loadWithSettings(file, options));
  const { name: module, nodes } = chosenModule(model, options);
  const { atCycle: cycle, node: names, instance = module === model.top ? '' : undefined } = options;
  for (const name of names ?? []) if (!namesOf(nodes).has(name)) missing('node', name, namesOf(nodes));
  if (cycle !== undefined && instance === undefined)
    throw new InputError('Values belong to one instance of a module. Name it with --instance.');
  const simulation = cycle === undefined ? undefined : simulate(file, model, options, cycle);
  const snapshot = simulation && instance !== undefined ? snapshotOf(simulation, instance) : undefined;
  return writeSvg(model, {
    module,
    instance,
    selection: names && selectionOf({ nodes: names }),
    capacities:
      instance === undefined ? undefined : factsOf(simulation?.design ?? compile(model), instance)?.capacities,
    values: simulation && snapshot && { ...snapshot, cycle: simulation.cycle },
  });
}

function waves(file: string, model: Model, options: FigureOptions, cycles: number): WaveTable {
  const simulation = simulate(file, model, options, options.from);
  const { channelsByPath, nodes } = simulation.design.network;
  const queues = simulation.queues.map((index) => nodes[index].path);
  const machines = nodes.map(({ path }) => path).filter((path) => machineSignalsAt(simulation.design, path).length > 0);
  const probes = simulation.design.network.probes.map(({ path }) => path);
  const rowsFor = (path: string): WaveRow[] => {
    if (queues.includes(path) && !channelsByPath.has(path)) return [{ queue: path }];
    if (machines.includes(path) && !channelsByPath.has(path)) return [{ machine: path }];
    const copies = findChannels(simulation.design.network, path);
    const timed = probes.filter((probe) => isNamed(probe, path)).map((probe) => ({ probe }));
    if (copies.length + timed.length > 0) return [...copies.map(([channel]) => ({ channel })), ...timed];
    const what = machines.length > 0 ? 'channel, queue or machine' : 'channel or queue';
    return missing(probes.length > 0 ? `probe, ${what}` : what, path, [
      ...channelsByPath.keys(),
      ...queues,
      ...machines,
      ...probes,
    ]);
  };
  return recordWaves(simulation, options.signal?.flatMap(rowsFor) ?? rowsOf(model), cycles);
}

function chosenWaves(file: string, model: Model, options: FigureOptions): WaveTable {
  return waves(file, model, options, options.cycles ?? DEFAULT_FIGURE_CYCLES);
}

function sequenceChart(file: string, options: FigureOptions): string {
  const model = loadWithSettings(file, options);
  const { instance = '', node: names, from, cycles = DEFAULT_FIGURE_CYCLES } = options;
  const timeline = new Timeline(simulate(file, model, options, 0));
  const participants = names?.map((name) => joinPath(instance, name));
  const sequence = atOnce(recordSequence(timeline, { participants, instance, from, to: from + cycles }));
  const unit = timeUnit(model);
  if (sequence.isCutOff) console.error(`note: the chart is full, and ends with ${unit} ${sequence.to - 1}.`);
  if (sequence.messages.length === 0)
    console.error(`note: no message passes between ${sequence.participants.join(', ')} in these ${unit}s.`);
  return writeSequenceSvg(sequence, unit);
}

async function designDocument(file: string, options: FigureOptions): Promise<string> {
  const model = await laidOut(loadWithSettings(file, options));
  // It brings the analyses with it, which no figure needs.
  const { writeCheckedDocument } = await import('../../export/html/document');
  // A model with errors is still worth a document, which lists them.
  if (!compile(model).design) return writeCheckedDocument(model, {}, elk);
  const cycles = options.cycles ?? DOCUMENT_CYCLES;
  const { design, scenario } = runOf(file, model, options);
  const tally = new Tally(design, scenario);
  tally.run(options.from);
  tally.begin();
  tally.run(cycles);
  const shown = Math.min(options.cycles ?? DOCUMENT_WAVES.usual, DOCUMENT_WAVES.most);
  return writeCheckedDocument(
    model,
    {
      scenario: { seed: scenario.seed, forced: options.scenario ? model.scenario?.forced : undefined },
      statistics: tally.report(),
      waves: shown > 0 ? waves(file, model, options, shown) : undefined,
    },
    elk,
  );
}

export const FIGURES: Readonly<
  Record<string, (file: string, options: FigureOptions) => Promise<string | Uint8Array> | string>
> = {
  svg: diagram,
  png: async (file, options) => toPng(await diagram(file, options)),
  dot(file, options) {
    const model = loadWithSettings(file, options);
    return writeDot(model, chosenModule(model, options).name);
  },
  wavedrom: (file, options) => writeWaveDrom(chosenWaves(file, loadWithSettings(file, options), options)),
  'waves-svg'(file, options) {
    const model = loadWithSettings(file, options);
    return writeWavesSvg(chosenWaves(file, model, options), timeUnit(model), { model });
  },
  sequence: sequenceChart,
  html: designDocument,
};
