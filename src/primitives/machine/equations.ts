// A machine as logic. Its outputs usually lead into plain queues, which flattening adds, so `trdy` there means "has room".
import { RESULT_BITS, widthOf } from '../../expr/integers';
import type { CellBuilder } from '../../netlist/builder';
import { and, constant, constantWord, eq, FALSE, firstOf, not, or, pack, slice, TRUE } from '../../netlist/logic';
import type { Net, Register } from '../../netlist/netlist';
import { PacketLogic, type Payload } from '../../packets/circuits';
import { fieldOf } from '../../packets/layout';
import type { Port } from '../definition';
import { ownType, STATE, type MachineConfig, type Rule, type Variable } from './config';
import { rivalsOf } from './rivals';
import { canStall, contestOf, outputsReady } from './sending';

export interface RuleNets {
  /** Its `when`, which means something only while its inputs offer. */
  readonly meets: Net;
  readonly enabled: Net;
  /** It offers its packets. That is the same as firing, unless the machine's rules can stall. */
  readonly picked: Net;
  readonly fires: Net;
  /** Reads the rule's expressions. */
  readonly logic: PacketLogic;
  /** What it sends and assigns if it fires. */
  readonly packets: readonly { readonly output: number; readonly word: Net }[];
  readonly changes: readonly Change[];
}

/** A new value for the state or for a variable. */
export interface Change {
  readonly register: Register;
  readonly value: Net;
}

/** Whether, of two rivals, the one that is later in the list is now the first in the order. */
export interface Overtaking {
  readonly earlier: number;
  readonly later: number;
  readonly flag: Register;
}

export interface MachineNets {
  /** A state's code is its place in the list, and so is a label's. */
  readonly state: Register;
  readonly variables: readonly Register[];
  readonly rules: readonly RuleNets[];
  /** One more than the index of the rule that fires, or 0 if none does. */
  readonly fired: Net;
  readonly order: readonly Overtaking[];
}

const TOKEN: Payload = {
  name: 'token',
  data: constantWord(0n, 0),
  type: { empty: false, fields: [] },
  layout: { width: 0, fields: [] },
};

export function machineEquations(
  config: MachineConfig,
  cell: CellBuilder,
  inputs: readonly Port[],
  outputs: readonly Port[],
): MachineNets {
  const state = cell.counter(STATE, config.states.length - 1);
  const variables = config.vars.map((variable) => addVariable(cell, variable));
  const { constants } = inputs.at(0) ?? outputs.at(0) ?? {};
  const own = ownPayload(config, state, variables);
  const shared = new PacketLogic([]);
  const conditions = config.rules.map((rule) => {
    const packets = rule.reads.length > 0 ? rule.reads.map((input) => inputs[input]) : [{ ...TOKEN, constants }];
    const logic = shared.over([...packets, own]);
    const meets = rule.when ? logic.holds(rule.when.expr) : TRUE;
    const applies = rule.states.length === config.states.length ? TRUE : or(...rule.states.map((k) => eq(state, k)));
    const offers = rule.reads.map((input) => inputs[input].irdy);
    const room = (canStall(config) ? [] : rule.sends).map(({ output }) => outputs[output].trdy);
    return { logic, meets, enabled: cell.name(`${rule.name} enabled`, and(applies, ...offers, meets, ...room)) };
  });

  const enabled = conditions.map((condition) => condition.enabled);
  const rivals = rivalsOf(config.rules, config.states, constants);
  const contest = contestOf(config, cell, enabled, rivals);
  const { picked, order } = choose(config, cell, contest.entrants, rivals);
  const fires = config.rules.map((rule, k) =>
    canStall(config) ? cell.name(`${rule.name} fires`, and(picked[k], outputsReady(rule, outputs))) : picked[k],
  );
  contest.remember(picked.map((bit, k) => and(bit, not(fires[k]))));
  const rules = config.rules.map((rule, k): RuleNets => {
    const { logic } = conditions[k];
    const packets = rule.sends.map(({ output, rewrite }) => ({
      output,
      word: logic.rewrite(rewrite, outputs[output]),
    }));
    const changes = config.vars.flatMap(({ name, type }, variable): Change[] => {
      const register = variables[variable];
      const value = rule.set.assignments.find(({ field }) => field === name)?.value;
      return value ? [{ register, value: stored(register, logic.fieldBits(value, fieldOf(own.layout, type))) }] : [];
    });
    if (rule.goto !== undefined) changes.push({ register: state, value: constant(rule.goto) });
    return { ...conditions[k], picked: picked[k], fires: fires[k], packets, changes };
  });
  const firings = config.rules.map((rule, k) => ({ rule, ...rules[k] }));
  driveInputs(firings, inputs);
  driveOutputs(config, firings, outputs);
  for (const register of [state, ...variables]) updateOnFiring(cell, register, rules);

  const numbers = fires.map((bit, k) => [bit, constant(k + 1)] as const);
  return { state, variables, rules, fired: firstOf(numbers, FALSE), order };
}

type Firing = RuleNets & { readonly rule: Rule };
type Case = readonly [fires: Net, value: Net];

/** No integer register holds more than 63 bits, so a wider variable is a word. */
function addVariable(cell: CellBuilder, { name, type, init }: Variable): Register {
  if (type.sort === 'label') return cell.counter(name, type.labels.length - 1, constant(init));
  if (widthOf(type) >= RESULT_BITS[2]) return cell.word(name, widthOf(type), init);
  return cell.counter(name, constant(type.hi), constant(init));
}

function valueIn(register: Register): Net {
  return register.word === undefined ? register : slice(register, 0, register.word, false);
}

function stored({ word }: Register, value: Net): Net {
  return word === undefined ? value : pack([{ value, width: word }]);
}

function ownPayload(config: MachineConfig, state: Register, variables: readonly Register[]): Payload {
  const { type, layout } = ownType(config, config.states);
  const fields = new Map([state, ...variables].map((register) => [register.name, valueIn(register)]));
  return { ...TOKEN, name: 'own', type, layout, fields };
}

/** A rule is picked if it is enabled, and no rival that is ahead of it is. */
function choose(
  { rules, policy, sending }: MachineConfig,
  cell: CellBuilder,
  enabled: readonly Net[],
  rivals: readonly (readonly number[])[],
): { picked: Net[]; order: Overtaking[] } {
  const order: Overtaking[] = [];
  const obstacles = rules.map((): Net[] => []);
  for (const [later, own] of rivals.entries()) {
    for (const earlier of own.filter((rival) => rival < later)) {
      if (policy === 'priority' && sending !== 'restless') {
        obstacles[later].push(enabled[earlier]);
        continue;
      }
      const flag = cell.flag(`${later} before ${earlier}`);
      order.push({ earlier, later, flag });
      obstacles[later].push(and(enabled[earlier], not(flag)));
      obstacles[earlier].push(and(enabled[later], flag));
    }
  }
  const verb = canStall({ sending }) ? 'picked' : 'fires';
  const picked = rules.map(({ name }, k) => cell.name(`${name} ${verb}`, and(enabled[k], not(or(...obstacles[k])))));
  // The rule that is picked falls behind all others.
  for (const { earlier, later, flag } of order) cell.update(flag, picked[earlier], or(picked[earlier], picked[later]));
  return { picked, order };
}

function driveInputs(firings: readonly Firing[], inputs: readonly Port[]): void {
  // Whether a drawing has a combinational cycle must not depend on which rules happen to be rivals.
  const offers = inputs.flatMap(({ irdy, data }) => [irdy, data]);
  inputs.forEach(({ trdy }, input) => {
    trdy.driver = or(...firings.filter(({ rule }) => rule.takes.includes(input)).map(({ fires }) => fires));
    trdy.awaits = offers;
  });
}

function driveOutputs(config: MachineConfig, firings: readonly Firing[], outputs: readonly Port[]): void {
  outputs.forEach((port, output) => {
    const packets = firings.flatMap(({ picked, packets: sent }): Case[] =>
      sent.filter((packet) => packet.output === output).map(({ word }) => [picked, word]),
    );
    // As from a lazy fork, a rule's packets leave together or not at all.
    const offers = firings
      .filter(({ rule }) => rule.sends.some((send) => send.output === output))
      .map(({ rule, picked }) => (canStall(config) ? and(picked, outputsReady(rule, outputs, output)) : picked));
    port.irdy.driver = or(...offers);
    port.data.driver = oneOf(packets, constantWord(0n, port.layout.width));
  });
}

function updateOnFiring(cell: CellBuilder, register: Register, rules: readonly RuleNets[]): void {
  const cases = rules.flatMap(({ fires, changes }): Case[] =>
    changes.filter((change) => change.register === register).map(({ value }) => [fires, value]),
  );
  cell.update(register, oneOf(cases, register), or(...cases.map(([fires]) => fires)));
}

/** The value of the case that fires. While none does it is not used, so the last one needs no test. */
function oneOf(cases: readonly Case[], withoutAny: Net): Net {
  return firstOf(cases.slice(0, -1), cases.at(-1)?.[1] ?? withoutAny);
}
