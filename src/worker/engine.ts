import { transfer } from 'comlink';
import { compile, type Compilation } from '../compile/compile';
import type { Instance } from '../compile/network';
import type { Model, WaveRow } from '../model/model';
import { decodePacket } from '../packets/layout';
import { Simulation } from '../sim/simulation';
import { Timeline } from '../sim/timeline';
import { WaveCache, type Signal } from '../sim/waves';
import type { CheckResult, InstanceFacts, RowWave, Snapshot, WaveReply, WaveRequest } from './messages';

/** No call works for much longer than this, so the editor's next wish never waits long. */
const SLICE_MS = 24;
const PACKETS_SHOWN = 32;

function timeSlice(): () => boolean {
  const deadline = performance.now() + SLICE_MS;
  return () => performance.now() < deadline;
}

/** Checks and runs one model at a time. */
export class Engine {
  private compilation: Compilation = { problems: [] };
  private run?: { timeline: Timeline; waves: WaveCache; queues: Map<string, number> };

  load(model: Model, seed: number): CheckResult {
    this.run = undefined;
    this.compilation = compile(model);
    const { problems, network, design } = this.compilation;
    if (design) {
      const timeline = new Timeline(new Simulation(design, { seed }));
      const queues = new Map(timeline.simulation.queues.map((index) => [design.network.nodes[index].path, index]));
      this.run = { timeline, waves: new WaveCache(timeline), queues };
    }
    return { problems, primitives: network?.nodes.length ?? 0, runnable: design !== undefined };
  }

  facts(path: string): InstanceFacts | undefined {
    const { network, types } = this.compilation;
    const instance = this.instanceAt(path);
    if (!instance || !types) return undefined;
    const capacities = new Map<string, number>();
    for (const [name, part] of instance.parts) {
      const { size } = (typeof part === 'number' ? (network!.nodes[part].config ?? {}) : {}) as { size?: number };
      if (size !== undefined) capacities.set(name, size);
    }
    return { types: new Map([...instance.channels].map(([name, index]) => [name, types[index]])), capacities };
  }

  /** Works towards a cycle for one time slice, and gives the cycle reached. */
  seek(cycle: number): number {
    const { timeline } = this.run!;
    timeline.seek(cycle, timeSlice());
    return timeline.simulation.cycle;
  }

  snapshot(path: string): Snapshot | undefined {
    const instance = this.instanceAt(path);
    if (!instance) return undefined;
    const { simulation } = this.run!.timeline;
    const parts = [...instance.parts].filter((entry): entry is [string, number] => typeof entry[1] === 'number');
    const queues = parts.filter(([, index]) => simulation.design.netlist.cells[index].buffer);
    const sinks = parts.filter(([, index]) => simulation.receivedBy(index) !== undefined);
    return {
      channels: new Map(
        [...instance.channels].map(([name, index]) => [
          name,
          { state: simulation.state(index), packet: simulation.packet(index) },
        ]),
      ),
      queues: new Map(
        queues.map(([name, index]) => [
          name,
          { count: simulation.occupancy(index), packets: simulation.contents(index, PACKETS_SHOWN) },
        ]),
      ),
      received: new Map(sinks.map(([name, index]) => [name, simulation.receivedBy(index)!])),
    };
  }

  waves(request: WaveRequest): WaveReply {
    const { timeline, waves: cache } = this.run!;
    const { simulation } = timeline;
    const { layouts, netlist } = simulation.design;
    const signals = request.rows.map((row) => this.signalOf(row));
    const { waves: found, complete } = cache.read(
      signals.filter((signal) => signal !== undefined),
      request,
      timeSlice(),
    );
    const waves = signals.map((signal): RowWave | undefined => {
      if (!signal) return undefined;
      const { low, high, words } = found.shift()!;
      const { kind, index } = signal;
      if (kind === 'queue')
        return { low, high, capacity: netlist.cells[index].buffer!.capacity, now: simulation.occupancy(index) };
      return {
        low,
        high,
        now: simulation.state(index),
        packet: simulation.packet(index),
        packets: words?.map((word) => (word === undefined ? undefined : decodePacket(layouts[index], word))),
      };
    });
    return transfer(
      { request, waves, complete },
      waves.flatMap((wave) => (wave ? [wave.low.buffer, wave.high.buffer] : [])),
    );
  }

  /** The RTL folder, zipped. */
  async exportRtl(cycles: number, seed: number): Promise<Uint8Array> {
    const [{ exportRtl }, { zipFiles }] = await Promise.all([
      import('../formats/rtl/export'),
      import('../formats/zip'),
    ]);
    return zipFiles(exportRtl(this.compilation.design!, { cycles, seed }));
  }

  private signalOf({ channel, queue }: WaveRow): Signal | undefined {
    const index =
      channel === undefined ? this.run!.queues.get(queue ?? '') : this.compilation.network!.channelsByPath.get(channel);
    return index === undefined ? undefined : { kind: channel === undefined ? 'queue' : 'channel', index };
  }

  private instanceAt(path: string): Instance | undefined {
    let instance = this.compilation.network?.top;
    for (const name of path === '' ? [] : path.split('.')) {
      const part = instance?.parts.get(name);
      instance = typeof part === 'object' ? part : undefined;
    }
    return instance;
  }
}
