// The SystemVerilog module of a machine. Its logic is the kind's equations, laid out rule by rule.
import { readerOf } from '../../compile/channelEnds';
import { rangeOfBits, widthOf } from '../../expr/integers';
import { drawnMachine } from '../../model/machine';
import { mustGet } from '../../model/maps';
import type { ModelNode } from '../../model/model';
import { CellBuilder } from '../../netlist/builder';
import type { Port } from '../../primitives/definition';
import type { MachineConfig, Rule, Variable } from '../../primitives/machine/config';
import { machineEquations } from '../../primitives/machine/equations';
import { RuleScope } from '../../primitives/machine/scope';
import { claimPrefixes } from '../../text/stableNames';
import { Namespace } from '../../text/identifiers';
import type { Context, Placed } from '../modules/context';
import { genericPorts } from '../modules/genericCell';
import { KeptFormulas, type Uses } from '../modules/keptFormulas';
import type { Parameters } from '../modules/parameters';
import type { ChannelSignals } from '../ports/boundary';
import { ExpressionPrinter } from '../verilog/expressions';
import { ModuleText } from '../verilog/moduleText';
import { PacketNames } from '../verilog/packetFields';
import { MachineParameters } from './machineParameters';
import { declarePort, writeQueue } from './machinePorts';
import { MachineState, type MachineWriters } from './machineState';
import { RuleLogic } from './ruleLogic';

/** One copy of a machine in one instance of a drawn module. */
export interface MachineCopy {
  readonly index: number;
  readonly node: ModelNode;
  readonly config: MachineConfig;
  /** Those of the drawn module. */
  readonly parameters: Parameters;
  readonly uses: Uses;
}

/** The logic then depends on a variable's width and not on its bound, so that more copies can share it. */
function withAllItsBits(variable: Variable): Variable {
  const { type } = variable;
  return type.sort === 'integer' ? { ...variable, type: { ...type, ...rangeOfBits(widthOf(type), false) } } : variable;
}

export class MachineModule {
  readonly text: ModuleText;
  readonly parameters: MachineParameters;
  readonly state: MachineState;
  /** By the drawn name, the inputs first. */
  readonly ports = new Map<string, ChannelSignals>();
  /** By output. */
  readonly queues = new Map<string, Placed>();
  private readonly writers: MachineWriters;

  constructor(
    private readonly context: Context,
    private readonly copy: MachineCopy,
  ) {
    const text = new ModuleText(context.style, context.library.package);
    const printer = new ExpressionPrinter(text);
    this.text = text;
    this.parameters = new MachineParameters(text, copy.parameters);
    this.writers = { text, printer, packets: new PacketNames(text, printer), parameters: this.parameters };

    const kept = new KeptFormulas(this.parameters, printer.counts, copy.uses);
    const rules = copy.config.rules.map((rule) => this.withKeptFormulas(rule, kept));
    const config = { ...copy.config, rules, vars: copy.config.vars.map(withAllItsBits) };
    const { inputs, outputs } = genericPorts(context.library.widest, copy.index, kept.nets);
    const builder = new CellBuilder('');
    const nets = machineEquations(config, builder, inputs, outputs);

    const drawn = drawnMachine(copy.node);
    this.declarePorts(inputs, outputs);
    this.state = new MachineState(this.writers, config, nets, drawn.vars);
    for (const port of inputs) this.bind(port, mustGet(this.ports, port.name));
    outputs.forEach((port, output) => this.bind(port, this.writeOutput(port, output)));
    const { registers } = builder.cell;
    new RuleLogic(this.writers, this.state, { config, rows: drawn.rules, nets, registers, inputs, outputs }).write();
    text.close();
  }

  private withKeptFormulas(rule: Rule, kept: KeptFormulas): Rule {
    const scope = new RuleScope(this.copy.config, rule.reads, this.parameters.scope);
    return {
      ...rule,
      when: rule.when && kept.keepIn(rule.when, scope),
      sends: rule.sends.map((send) => ({ ...send, rewrite: kept.keepIn(send.rewrite, scope) })),
      set: kept.keepIn(rule.set, scope),
    };
  }

  private declarePorts(inputs: readonly Port[], outputs: readonly Port[]): void {
    const all = [...inputs, ...outputs];
    const prefixes = claimPrefixes(
      new Namespace(),
      all.map(({ name }) => name),
    );
    for (const [k, port] of all.entries())
      this.ports.set(port.name, declarePort(this.text, port, mustGet(prefixes, port.name), k < inputs.length));
  }

  /** Gives the signals that the rules drive: the input of the output's queue, if it has one. */
  private writeOutput(port: Port, output: number): ChannelSignals {
    const { context, copy } = this;
    const { network } = context.design;
    const outside = mustGet(this.ports, port.name);
    const node = readerOf(network, network.nodes[copy.index].outputs[output]);
    if (network.nodes[node].owner !== copy.index) return outside;
    const size = this.parameters.slots(copy.node.slots, copy.config.slots);
    const { placed, inside } = writeQueue(context, this.text, { node, port, outside, size });
    this.queues.set(port.name, placed);
    return inside;
  }

  private bind({ irdy, trdy, data, layout }: Port, signals: ChannelSignals): void {
    const { printer, packets } = this.writers;
    printer.bind(irdy, signals.valid);
    printer.bind(trdy, signals.ready);
    if (signals.data !== undefined) printer.bind(data, signals.data);
    packets.channel(data, signals.prefix, layout);
  }
}
