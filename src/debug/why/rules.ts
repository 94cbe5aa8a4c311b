// Which rule of a machine fires in the current cycle, and what each of the others lacks.
import { isHidden } from '../../compile/channelEnds';
import { namesIn, type Expr, type NameExpr, type Span } from '../../expr/ast';
import { fold } from '../../expr/fold';
import type { Packet } from '../../model/model';
import { exactValue } from '../../model/values';
import { ownInput, type Rule } from '../../primitives/machine/config';
import { canStall } from '../../primitives/machine/sending';
import { isOffered, isReady } from '../../sim/channelState';
import { valueNow } from '../../sim/machineSignals';
import { machineAt, machineValues, type LoweredMachine } from '../../sim/machines';
import type { Simulation } from '../../sim/simulation';

/** Each `text` completes "The rule needs …". Channels go by their index in the network. */
export type Need = { readonly text: string } & (
  | { readonly kind: 'state' | 'turn' }
  | { readonly kind: 'offer' | 'room'; readonly channel: number; readonly port: string }
  /** A false part of its condition, with the inputs that this reads, and the state and variables by name. */
  | { readonly kind: 'when'; readonly inputs: readonly number[]; readonly own: readonly string[] }
);

export interface RuleFacts {
  readonly name: string;
  readonly fires: boolean;
  /** It has its turn. In a machine without queues it may still wait for an output. */
  readonly picked: boolean;
  /** The most basic first. Only the rule that fires has none. */
  readonly needs: readonly Need[];
  /** Their texts. */
  readonly lacks: readonly string[];
}

/** By rule. A node that is no machine has none. */
export function ruleFacts(simulation: Simulation, node: number): RuleFacts[] {
  const machine = machineAt(simulation.design, node);
  if (!machine) return [];
  const { rules } = machine.config;
  const fired = Number(valueNow(simulation, machine.nets.fired)) - 1;
  const stalls = canStall(machine.config);
  const picked = stalls ? machine.nets.rules.findIndex((nets) => valueNow(simulation, nets.picked) === 1n) : fired;
  const turn: Need = { kind: 'turn', text: picked < 0 ? 'its turn' : `its turn, after rule ${rules[picked].name}` };
  return rules.map((rule, k) => {
    const fires = k === fired;
    const needs = fires ? [] : needsOf(simulation, machine, rule);
    // Without queues, the outputs may have a say only once a rule has been picked.
    if (!fires && (!stalls || k === picked)) needs.push(...roomNeeded(simulation, machine, rule));
    if (!fires && needs.length === 0) needs.push(turn);
    return { name: rule.name, fires, picked: k === picked, needs, lacks: needs.map(({ text }) => text) };
  });
}

function needsOf(simulation: Simulation, machine: LoweredMachine, rule: Rule): Need[] {
  const { network } = simulation.design;
  const { config, nets, node } = machine;
  const { inputs } = network.nodes[node];
  const needs: Need[] = [];
  if (!rule.states.includes(simulation.numberOf(nets.state))) {
    const states = rule.states.map((state) => config.states[state]);
    needs.push({ kind: 'state', text: states.length === 0 ? 'a state to apply in' : `state ${states.join(' or ')}` });
  }
  for (const input of rule.reads) {
    const port = config.inputs[input];
    if (!isOffered(simulation.state(inputs[input])))
      needs.push({ kind: 'offer', channel: inputs[input], port, text: `a packet on ${port}` });
  }
  return [...needs, ...falseParts(simulation, machine, rule)];
}

function roomNeeded(simulation: Simulation, { node, config }: LoweredMachine, rule: Rule): Need[] {
  const { network } = simulation.design;
  const { outputs } = network.nodes[node];
  const needs: Need[] = [];
  for (const { output } of rule.sends) {
    const port = config.outputs[output];
    const channel = outputs[output];
    const isQueued = isHidden(network, channel);
    if (!isReady(simulation.state(channel)))
      needs.push({ kind: 'room', channel, port, text: isQueued ? `room in ${port}` : `${port} to be ready` });
  }
  return needs;
}

function conjunctsOf(expr: Expr): Expr[] {
  return expr.op === '&&' ? [...conjunctsOf(expr.left), ...conjunctsOf(expr.right)] : [expr];
}

/** A part that reads an input without an offer is neither true nor false. */
function falseParts(simulation: Simulation, machine: LoweredMachine, rule: Rule): Need[] {
  const { when, reads } = rule;
  if (!when) return [];
  const { inputs } = simulation.design.network.nodes[machine.node];
  const packets: (Packet | undefined)[] =
    reads.length > 0 ? reads.map((input) => simulation.packet(inputs[input])) : [{}];
  packets.push(machineValues(simulation, machine));
  const has = ({ name, input = 0 }: NameExpr): boolean => Object.hasOwn(packets[input] ?? {}, name);
  const valueOf = (read: NameExpr): bigint | string | undefined => {
    const packet = packets[read.input ?? 0];
    return packet && has(read) ? exactValue(packet[read.name]) : undefined;
  };
  return conjunctsOf(when.expr).flatMap((part): Need[] => {
    const names = namesIn(part);
    if (names.some(({ input = 0 }) => !packets[input])) return [];
    const verdict = fold(part, valueOf, has);
    if (verdict.op !== 'constant' || verdict.value !== false) return [];
    const own = names.filter(({ input }) => input === ownInput(rule)).map(({ name }) => name);
    const read = names.flatMap(({ input = 0 }) => (input < reads.length ? inputs[reads[input]] : []));
    return [{ kind: 'when', text: excerpt(when.text, part), inputs: read, own }];
  });
}

/** A span may begin or end inside the brackets of its outermost operands. */
function excerpt(whole: string, { start, end }: Span): string {
  const text = whole.slice(start, end);
  let depth = 0;
  let lowest = 0;
  for (const character of text.replace(/'[^']*'/g, '')) {
    depth += Number(character === '(') - Number(character === ')');
    lowest = Math.min(lowest, depth);
  }
  return '('.repeat(-lowest) + text + ')'.repeat(depth - lowest);
}
