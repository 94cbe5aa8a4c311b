// The testbench of a design with several clocks: an exact replay, and then a run on unrelated clocks.
import { clocksAround } from '../../compile/clocks';
import type { Design } from '../../compile/compile';
import { lower } from '../../compile/lower';
import type { BoundScenario } from '../../compile/scenario';
import { mustGet } from '../../model/maps';
import { TRUE } from '../../netlist/logic';
import { delay } from '../../primitives/delay';
import { fork } from '../../primitives/fork';
import { func } from '../../primitives/function';
import { join } from '../../primitives/join';
import { hasTrait, isKind, configOf } from '../../primitives/nodes';
import { queue } from '../../primitives/queue';
import { shaper } from '../../primitives/shaper';
import { sink } from '../../primitives/sink';
import { source } from '../../primitives/source';
import { switch_ } from '../../primitives/switch';
import { synchroniser } from '../../primitives/synchroniser';
import { Simulation } from '../../sim/simulation';
import { Namespace } from '../../text/identifiers';
import { claimInstance } from '../../text/stableNames';
import { timingPorts, type Timing } from '../modules/clockDomains';
import { type Hierarchy, hierarchicalName } from '../modules/hierarchy';
import { isLowInReset, type BoundaryPort, isHandshake, isOutgoingValid } from '../ports/boundary';
import { concatenation, indented, instantiation, logicType } from '../verilog/syntax';
import { warningStatement, type Coverage } from './coverage';
import { vectorOf } from './vectors';

/** With only these kinds, what comes out does not depend on timing. */
const DETERMINATE_KINDS = [source, sink, queue, func, fork, join, switch_, delay, shaper, synchroniser];
/** The second run lasts so many times as many cycles of its slowest clock as the first has ticks. */
const UNRELATED_RUN_FACTOR = 4;

/** The RTL has no random extra cycle, so the run to replay must have none. */
function withoutJitter(design: Design): Design {
  const nodes = design.network.nodes.map((node) =>
    isKind(node, synchroniser) ? { ...node, config: { ...node.config, jitter: 0 } } : node,
  );
  const network = { ...design.network, nodes };
  return { ...design, network, netlist: lower(network, design.types, design.layouts) };
}

/** Primes, spread so that neighbouring clocks differ widely. */
function halfPeriods(count: number): number[] {
  const isPrime = (n: number): boolean => Array.from({ length: 40 }, (_, k) => k + 2).every((d) => d >= n || n % d > 0);
  const used = new Set<number>();
  return Array.from({ length: count }, (_, k) => {
    let half = 31 + ((k * 53) % 89);
    while (!isPrime(half) || used.has(half)) half++;
    used.add(half);
    return half;
  });
}

class MultiClockTestbench {
  private readonly timings: readonly Timing[];
  private readonly names: Namespace;
  private readonly own: Record<'TICKS' | 'tick' | 'vectors' | 'edges' | 'unrelated' | 'dut', string>;
  private readonly signals: readonly string[];
  private readonly expected: ReadonlyMap<BoundaryPort, string>;
  /** What must hold at the end. */
  private readonly finalChecks: string[] = [];

  constructor(
    private readonly design: Design,
    private readonly hierarchy: Hierarchy,
    private readonly coverage: Coverage,
  ) {
    const { ports, style, top } = hierarchy;
    this.timings = timingPorts(design.network, style);
    this.signals = [...this.timings.flat(), ...ports.map(({ name }) => name)];
    const names = new Namespace(this.signals);
    this.names = names;
    this.own = {
      TICKS: names.claim('TICKS'),
      tick: names.claim('tick'),
      vectors: names.claim('vectors'),
      edges: names.claim('edges'),
      unrelated: names.claim('unrelated'),
      dut: claimInstance(names, 'dut', top.text.names),
    };
    this.expected = new Map(ports.map((port) => [port, names.claim(`${port.name}_recorded`)]));
  }

  lines(simulation: Simulation): string[] {
    const { timings, own, hierarchy, design } = this;
    const { ports, top } = hierarchy;
    const recording = this.recording(simulation);
    const halves = halfPeriods(timings.length);
    const scoreboards = [
      ...[...design.network.nodes.keys()].flatMap((node) => this.crossingScoreboard(node)),
      ...[...top.wiring.boundary.values(), ...top.observation.boundary.values()].flatMap((group) =>
        this.portAgent(group),
      ),
      ...ports.filter((port) => isLowInReset(hierarchy.style, port)).flatMap((port) => this.resetCheck(port)),
    ];
    return [
      `localparam int ${own.TICKS} = ${this.coverage.cycles};`,
      '',
      `int ${own.tick};`,
      `logic ${own.unrelated} = 1'b0;`,
      `logic [${timings.length - 1}:0] ${own.edges};`,
      ...timings.map(([clock, reset]) => `logic ${clock} = 1'b0, ${reset} = 1'b${hierarchy.style.resetLevel};`),
      ...ports.map((port) => `${logicType(port.width, port.signed)} ${port.name}, ${this.expected.get(port)};`),
      `logic [${ports.reduce((sum, { width }) => sum + width, timings.length) - 1}:0] ${own.vectors}[0:${own.TICKS}-1];`,
      '',
      ...instantiation(
        top.module.name,
        own.dut,
        [],
        this.signals.map((name) => [[name, name]]),
      ),
      '',
      ...timings.map(
        ([clock], k) => `initial forever begin wait (${own.unrelated}); #${halves[k]} ${clock} = !${clock}; end`,
      ),
      ...scoreboards,
      '',
      'initial begin',
      ...indented([...recording, ...this.script(Math.max(...halves))]),
      'end',
    ];
  }

  private recording(simulation: Simulation): string[] {
    const { clocks } = simulation.design.netlist;
    const edges = simulation.readout(clocks.length > 0 ? clocks.map(({ edge }) => edge).reverse() : [TRUE]);
    const { ports } = this.hierarchy;
    const vectors = this.coverage.record(simulation, (tick) => {
      edges.sample();
      const bits = `${this.timings.length}'b${edges.integers().join('')}`;
      return `${this.own.vectors}[${tick}] = ${ports.length > 0 ? `{${bits}, ${vectorOf(simulation, ports)}}` : bits};`;
    });
    return [
      '// One tick of the simulator each: the clocks whose cycle it ends, the inputs, and the outputs to expect.',
      ...vectors,
    ];
  }

  private script(longestHalf: number): string[] {
    const { timings, own, expected } = this;
    const { ports, style } = this.hierarchy;
    const clocks = concatenation(timings.map(([clock]) => clock).reverse());
    const resets = (active: boolean): string =>
      `${concatenation(timings.map(([, reset]) => reset))} = '${active ? style.resetLevel : 1 - style.resetLevel};`;
    const pulse = (edges: string): string => `#1 ${clocks} = ${edges}; #5 ${clocks} = '0;`;
    const valids = new Map(ports.filter(isOutgoingValid).map(({ channel, name }) => [channel, name]));
    const check = (port: BoundaryPort): string[] => [
      `if (${isHandshake(port) ? '' : `${mustGet(valids, port.channel)} && `}${port.name} !== ${expected.get(port)})`,
      `  $fatal(1, "FAIL in tick %0d: ${port.name} is %0d, expected %0d", ${own.tick}, ${port.name}, ${expected.get(port)});`,
    ];
    return [
      '',
      '// First the clocks of the model, with every output compared in every tick.',
      `${pulse("'1")} ${resets(false)}`,
      `for (${own.tick} = 0; ${own.tick} < ${own.TICKS}; ${own.tick}++) begin`,
      ...indented([
        `${concatenation([own.edges, ...expected.values()])} = ${own.vectors}[${own.tick}];`,
        ...ports
          .filter(({ direction }) => direction === 'input')
          .map((port) => `${port.name} = ${expected.get(port)};`),
        '#4;',
        ...ports.filter(({ direction }) => direction === 'output').flatMap(check),
        pulse(own.edges),
      ]),
      'end',
      '',
      '// Then the same packets on clocks whose periods are different primes. Edges of the reset miss those of the clocks.',
      `${resets(true)} ${own.unrelated} = 1'b1;`,
      `#${4 * longestHalf + 1}.5 ${resets(false)}`,
      `repeat (${UNRELATED_RUN_FACTOR} * ${own.TICKS}) #${2 * longestHalf};`,
      ...this.finalChecks,
      ...this.coverage.warning(),
      '`ifdef ASSERTIONS',
      warningStatement('a design with several clocks has no assertions, so none was checked.'),
      '`endif',
      '$display("PASS");',
      '$finish;',
    ];
  }

  private inReset(clock = 0): string {
    return `${this.hierarchy.style.resetLevel ? '' : '!'}${this.timings[clock][1]}`;
  }

  private resetCheck({ name, channel }: BoundaryPort): string[] {
    const { clock = 0 } = this.design.network.channels[channel];
    return [
      '',
      `always @(posedge ${this.timings[clock][0]})`,
      `  if (${this.inReset(clock)} && ${name} !== 1'b0) $fatal(1, "FAIL: ${name} is %0d during the reset", ${name});`,
    ];
  }

  /** Checks that a synchroniser gives out just what it took, in order. */
  private crossingScoreboard(node: number): string[] {
    const { network, layouts } = this.design;
    const { path, place, inputs } = network.nodes[node];
    const config = configOf(network.nodes[node], synchroniser);
    if (!config) return [];
    const fifo = hierarchicalName(this.hierarchy, this.own.dut, path);
    const [sent, given, log] = ['sent', 'given', 'log'].map((name) => this.names.claim(`${place.node}_${name}`));
    const [writer = 0, reader = 0] = clocksAround(network, network.nodes[node]);
    const { width } = layouts[inputs[0]];
    const { size } = config;
    const fail = (fault: string): string => `$fatal(1, "FAIL: ${fifo} ${fault} packet %0d", ${given});`;
    this.finalChecks.push(`if (${sent} > 0 && ${given} == 0 && !${fifo}.o_valid) ${fail('never offers')}`);
    return [
      '',
      `int ${sent}, ${given};`,
      ...(width > 0 ? [`${logicType(width)} ${log}[0:${size - 1}];`] : []),
      `always @(posedge ${this.timings[writer][0]})`,
      `  if (${this.inReset(writer)}) ${sent} <= 0;`,
      `  else if (${fifo}.i_valid && ${fifo}.i_ready) begin`,
      `    if (${sent} - ${given} == ${size}) ${fail('overwrites')}`,
      ...(width > 0 ? [`    ${log}[${sent} % ${size}] <= ${fifo}.i_data;`] : []),
      `    ${sent} <= ${sent} + 1;`,
      '  end',
      `always @(posedge ${this.timings[reader][0]})`,
      `  if (${this.inReset(reader)}) ${given} <= 0;`,
      `  else if (${fifo}.o_valid && ${fifo}.o_ready) begin`,
      `    if (${given} == ${sent}) ${fail('invents')}`,
      ...(width > 0 ? [`    if (${fifo}.o_data !== ${log}[${given} % ${size}]) ${fail('has a wrong')}`] : []),
      `    ${given} <= ${given} + 1;`,
      '  end',
    ];
  }

  /** Notes a port's packets in the first run. In the second it sends them again, or expects them again. */
  private portAgent(group: readonly BoundaryPort[]): string[] {
    const { own, design } = this;
    const [valid, ready, ...fields] = group;
    const { clock = 0 } = design.network.channels[valid.channel];
    const [count, next, log, waits] = ['count', 'next', 'log', 'waits'].map((name) =>
      this.names.claim(`${valid.name}_${name}`),
    );
    const isInput = valid.direction === 'input';
    const data = fields.length > 0 && concatenation(fields.map(({ name }) => name));
    const moves = `${valid.name} && ${ready.name}`;
    const determinate = design.network.nodes.every((node) => DETERMINATE_KINDS.some((kind) => isKind(node, kind)));
    const driven = [valid, ready].find(({ direction }) => direction === 'input');
    const sending = [
      `if (!${valid.name} || ${ready.name}) begin`,
      `  ${valid.name} <= ${next} < ${count} && $urandom % 4 != 0;`,
      ...(data ? [`  ${data} <= ${log}[${next}];`] : []),
      'end',
    ];
    const taking = driven ? [`${ready.name} <= (${ready.name} && !${valid.name}) || $urandom % 4 != 0;`] : [];
    // An input's packet counts from its first offer, because an eager fork passes on copies before it takes it.
    const counting = isInput
      ? [`if (${valid.name} && !${waits}) ${count}++;`, `${waits} = ${valid.name} && !${ready.name};`]
      : [`if (${moves}) ${count}++;`];
    const compares = !isInput && determinate;
    if (compares)
      this.finalChecks.push(
        `if (${next} < ${count}) $fatal(1, "FAIL on unrelated clocks: ${valid.name} gave %0d of %0d packets", ${next}, ${count});`,
      );
    return [
      '',
      `int ${count} = 0, ${next} = 0;`,
      ...(isInput ? [`logic ${waits} = 1'b0;`] : []),
      ...(data ? [`${logicType(fields.reduce((sum, { width }) => sum + width, 0))} ${log}[0:${own.TICKS}];`] : []),
      `always @(posedge ${this.timings[clock][0]})`,
      `  if (${this.inReset(clock)}) begin`,
      ...(driven ? [`    ${driven.name} <= 1'b0;`] : []),
      `  end else if (!${own.unrelated}) begin`,
      ...(data ? [`    ${log}[${count}] = ${data};`] : []),
      ...indented(indented(counting)),
      '  end else begin',
      ...(compares && data
        ? [
            `    if (${moves} && ${next} < ${count} && ${data} !== ${log}[${next}])`,
            `      $fatal(1, "FAIL on unrelated clocks: packet %0d at ${valid.name} differs", ${next});`,
          ]
        : []),
      `    if (${moves}) ${next}++;`,
      ...indented(indented(isInput ? sending : taking)),
      '  end',
    ];
  }
}

export function clockedTestbench(
  design: Design,
  hierarchy: Hierarchy,
  scenario: BoundScenario,
  coverage: Coverage,
): string {
  const forced = scenario.forced.filter(({ node }) => !hasTrait(design.network.nodes[node], 'crossesClocks'));
  const simulation = new Simulation(withoutJitter(design), { ...scenario, forced });
  const body = indented(new MultiClockTestbench(design, hierarchy, coverage).lines(simulation)).join('\n');
  return `// Prints PASS, or fails at the first difference from Garland's simulator.\nmodule tb;\n${body}\nendmodule\n`;
}
