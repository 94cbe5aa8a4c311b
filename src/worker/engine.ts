// The simulation engine, as the editor calls it in its worker.
import { transfer } from 'comlink';
import { instanceAt, primitiveCount, type Instance } from '../compile/network';
import { compileWith, needsCheckPasses, type Compilation } from '../compile/passes';
import { isError, type Problem } from '../compile/problems';
import { bindScenario, DEFAULT_SEED } from '../compile/scenario';
import type { SequenceRequest } from '../debug/sequence/sequence';
import type { Explanation } from '../debug/why/explain';
import { joinPath, type Model, type Scenario, type WaveRow } from '../model/model';
import { BaseSimulation } from '../sim/baseSimulation';
import { factsOf, insidesOf, snapshotOf, type InstanceFacts, type Snapshot } from '../sim/snapshot';
import { Timeline } from '../sim/timeline';
import { WaveCache } from '../sim/waves';
import type { WaveTable } from '../sim/waveTable';
import type {
  Advance,
  CheckResult,
  CycleRange,
  EventRequest,
  FollowReply,
  FollowRequest,
  ScenarioResult,
  SearchReply,
  SequenceReply,
  StatisticsReply,
  StatisticsRequest,
  UntilRequest,
  VcdChunk,
  WaveReply,
  WaveRequest,
} from './messages';
import { pack, type PackedSnapshot } from './packing';
import type { CHECK_CODE } from './checkCode';
import { assemble, type Chunk, type Remainder } from './chunks';
import type { ProbeWaves } from './probeWaves';
import type { Questions } from './questions';
import { failuresOf, rowWave, signalOf } from './rowWaves';
import type { VcdExport } from './vcdExport';

/** No call works for much longer than this, so the editor's next request never waits long. */
const SLICE_MS = 24;

function timeSlice(): () => boolean {
  const deadline = performance.now() + SLICE_MS;
  return () => performance.now() < deadline;
}

interface Run {
  readonly timeline: Timeline;
  readonly waves: WaveCache;
  readonly queues: ReadonlyMap<string, number>;
  questions?: Questions;
  probes?: ProbeWaves;
  vcd?: VcdExport;
}

/** Checks and runs one model at a time. */
export class Engine {
  private compilation: Compilation = { problems: [] };
  private defaultSeed = DEFAULT_SEED;
  private run?: Run;
  private readonly chunks: Chunk[] = [];

  /**
   * Without `QuestionsOfRun`, call `loadQuestions` before any search, journey or statistics. Without `checkCode`, only
   * `loadReceived` can load a model that has assertions on state or probes.
   */
  constructor(
    private QuestionsOfRun?: typeof Questions,
    private checkCode?: typeof CHECK_CODE,
  ) {}

  /** Fetches the code for the questions, which the first screen does without. */
  async loadQuestions(): Promise<void> {
    this.QuestionsOfRun ??= (await import('./questions')).Questions;
  }

  /** Goes to cycle 0 of the model's scenario. `seed` is for a scenario that has none. */
  load(model: Model, seed = DEFAULT_SEED): CheckResult {
    this.run = undefined;
    this.defaultSeed = seed;
    this.compilation = compileWith(this.checkCode?.passes, model);
    const { design } = this.compilation;
    const bound = this.bind(model.scenario);
    if (design && bound) {
      const Simulation = this.checkCode?.Simulation ?? BaseSimulation;
      const timeline = new Timeline(new Simulation(design, bound.scenario));
      const queues = new Map(timeline.simulation.queues.map((index) => [design.network.nodes[index].path, index]));
      this.run = { timeline, waves: new WaveCache(timeline), queues };
    }
    return this.checked(bound?.problems ?? []);
  }

  receive(chunk: Chunk): void {
    this.chunks.push(chunk);
  }

  /** As `load`, for a model whose chunks have been received. */
  async loadReceived(remainder: Remainder): Promise<CheckResult> {
    const model = assemble(remainder, this.chunks);
    const mayEnd = model.modules.some(({ nodes }) => nodes.some(({ once }) => once));
    if (mayEnd || needsCheckPasses(model)) this.checkCode ??= (await import('./checkCode')).CHECK_CODE;
    return this.load(model);
  }

  /** Changes the scenario without compiling anything. What is known of the cycles before the change is kept. */
  setScenario(scenario?: Scenario): ScenarioResult {
    const { run } = this;
    const bound = this.bind(scenario);
    const changed = run && bound ? run.timeline.rewrite(bound.scenario) : Infinity;
    if (run && changed < Infinity) {
      run.waves.forget(changed);
      run.questions = undefined;
      run.probes = undefined;
      run.vcd = undefined;
    }
    return { ...this.checked(bound?.problems ?? []), cycle: run?.timeline.simulation.cycle ?? 0 };
  }

  facts(path: string): InstanceFacts | undefined {
    return factsOf(this.compilation, path);
  }

  /** Works towards a cycle for one time slice, and gives the cycle reached. */
  seek(cycle: number): number {
    const { timeline } = this.running();
    timeline.seek(cycle, timeSlice());
    return timeline.simulation.cycle;
  }

  /** Like `seek`, but on the way forwards it stops where an assertion fails. Called again, it goes on past that. */
  advance(cycle: number): Advance {
    const { timeline } = this.running();
    const stopped = timeline.advance(cycle, timeSlice());
    return { cycle: timeline.simulation.cycle, violations: stopped ? timeline.simulation.violations() : [] };
  }

  /** Looks ahead for a condition, or for an assertion that fails first. Like all questions, it leaves the current cycle alone. */
  runUntil(request: UntilRequest): SearchReply {
    return this.questions().until(request);
  }

  findEvent(request: EventRequest): SearchReply {
    return this.questions().event(request);
  }

  /** Why a channel, by path, stalls or idles in the current cycle. */
  async explain(channel: string): Promise<Explanation | undefined> {
    const { explain } = await import('../debug/why/explain');
    const { simulation } = this.running().timeline;
    const index = simulation.design.network.channelsByPath.get(channel);
    return index === undefined ? undefined : explain(simulation, index);
  }

  /** What each rule of a machine, by path, lacks to fire in the current cycle. */
  async rules(path: string): Promise<{ cycle: number; lacks: (readonly string[])[] }> {
    const { ruleFacts } = await import('../debug/why/rules');
    const { simulation } = this.running().timeline;
    const node = simulation.design.network.nodes.findIndex((each) => each.path === path);
    const facts = node < 0 ? [] : ruleFacts(simulation, node);
    return { cycle: simulation.cycle, lacks: facts.map(({ lacks }) => lacks) };
  }

  follow(request: FollowRequest): FollowReply {
    return this.questions().follow(request);
  }

  sequence(request: SequenceRequest): SequenceReply {
    return this.questions().sequence(request);
  }

  statistics(request: StatisticsRequest): StatisticsReply {
    const reply = this.questions().statistics(request);
    if (!reply.complete) return reply;
    const { instance: path = '' } = request;
    const instance = this.instanceAt(path);
    const byName = <T>(names: Iterable<string> = [], byPath: Readonly<Record<string, T>>): Map<string, T> => {
      const present = [...names].filter((name) => Object.hasOwn(byPath, joinPath(path, name)));
      return new Map(present.map((name) => [name, byPath[joinPath(path, name)]]));
    };
    const { channels, queues } = reply.statistics;
    return {
      ...reply,
      channels: byName(instance?.channels.keys(), channels),
      queues: byName(instance?.parts.keys(), queues),
    };
  }

  async startVcd(range: CycleRange): Promise<void> {
    const run = this.running();
    const { VcdExport } = await import('./vcdExport');
    run.vcd = new VcdExport(run.timeline, range);
  }

  /** The next piece of the file. There is none if the model or the scenario has changed since `startVcd`. */
  readVcd(): VcdChunk | undefined {
    return this.run?.vcd?.read(timeSlice());
  }

  snapshot(path: string): Snapshot | undefined {
    return snapshotOf(this.running().timeline.simulation, path);
  }

  /** The names of an instance hold until the next `load`. `opened` are those of its instances whose insides are wanted too. */
  packedSnapshot(path: string, withNames: boolean, opened: readonly string[] = []): PackedSnapshot | undefined {
    const snapshot = this.snapshot(path);
    const insides = opened.length > 0 ? insidesOf(this.running().timeline.simulation, path, opened) : undefined;
    return snapshot && pack({ ...snapshot, insides }, withNames);
  }

  /** Every value of some rows, for a figure. */
  async waveTable(rows: readonly WaveRow[], { from, to }: CycleRange): Promise<WaveTable> {
    const { recordWaves } = await import('../sim/waveTable');
    const { timeline } = this.running();
    return timeline.excursion(() => {
      timeline.seek(from);
      return recordWaves(timeline.simulation, rows, to - from);
    });
  }

  waves(request: WaveRequest): WaveReply {
    const { timeline, waves: cache, queues } = this.running();
    const { simulation } = timeline;
    const signals = request.rows.map((row) => signalOf(simulation.design, queues, row));
    const existing = signals.flatMap((signal) => (signal ? [signal, ...failuresOf(signal)] : []));
    const { waves: found, complete } = cache.read(existing, request, timeSlice());
    const waves = signals.map((signal) => signal && rowWave(simulation, signal, found.slice(existing.indexOf(signal))));
    const buffers = waves.flatMap((wave) => (wave ? [wave.low.buffer, wave.high.buffer] : []));
    return transfer({ request, waves, complete }, buffers);
  }

  /** As `waves`, with the bars of the probes. If their code cannot be fetched, the rows show how many are open. */
  async wavesWithBars(request: WaveRequest): Promise<WaveReply> {
    const run = this.running();
    const loaded = await import('./probeWaves').catch(() => undefined);
    run.probes ??= loaded && new loaded.ProbeWaves(run.timeline);
    const reply = this.waves(request);
    return run.probes?.addBars(reply, timeSlice()) ?? reply;
  }

  private running(): Run {
    if (!this.run) throw new Error('No model is running.');
    return this.run;
  }

  private questions(): Questions {
    if (!this.QuestionsOfRun) throw new Error('The questions have not been loaded.');
    const run = this.running();
    run.questions ??= new this.QuestionsOfRun(run.timeline, timeSlice);
    return run.questions;
  }

  private instanceAt(path: string): Instance | undefined {
    const { network } = this.compilation;
    return network && instanceAt(network, path);
  }

  private checked(scenarioProblems: readonly Problem[]): CheckResult {
    const { problems, network, design } = this.compilation;
    return {
      problems: [...problems.filter(isError), ...scenarioProblems, ...problems.filter((problem) => !isError(problem))],
      primitives: network ? primitiveCount(network) : 0,
      runnable: design !== undefined,
    };
  }

  private bind(scenario: Scenario = {}): ReturnType<typeof bindScenario> | undefined {
    const { network } = this.compilation;
    return network && bindScenario(network, { ...scenario, seed: scenario.seed ?? this.defaultSeed });
  }
}
