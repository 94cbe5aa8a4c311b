// Why a machine keeps a wire low: no rule for it applies, or those that do wait for something.
import { appendTo } from '../../model/maps';
import { describePacket } from '../../packets/layout';
import { STATE, type Rule } from '../../primitives/machine/config';
import type { LoweredMachine } from '../../sim/machines';
import type { Simulation } from '../../sim/simulation';
import type { Handshake, Obstacle, Obstacles } from './obstacles';
import { ruleFacts, type Need, type RuleFacts } from './rules';
import type { Reason } from './sentences';

const RULES_NAMED = 3;
const WAITS_NAMED = 3;

/** Whether the state and the packets on offer allow a rule, so that it waits only for its ports or its turn. */
const applies = ({ needs }: RuleFacts): boolean => needs.every(({ kind }) => kind !== 'state' && kind !== 'when');

/** Each rule that applies, and that would raise the wire or bring such a rule nearer, is one way out. */
export function machineObstacles(simulation: Simulation, machine: LoweredMachine, low: Handshake): Obstacles {
  const { node, config } = machine;
  const { inputs, outputs } = simulation.design.network.nodes[node];
  const facts = ruleFacts(simulation, node);
  const raises = ({ takes, sends }: Rule): boolean =>
    low.wire === 'trdy'
      ? takes.some((input) => inputs[input] === low.channel)
      : sends.some(({ output }) => outputs[output] === low.channel);
  const direct = [...config.rules.keys()].filter((k) => raises(config.rules[k]));
  const ways = withHelpers(simulation, machine, facts, direct).filter((k) => applies(facts[k]));
  const waitingOf = (k: number): readonly Need[] => {
    // As for any node, the offer on the channel itself matters only if nothing else is in the way.
    const others = facts[k].needs.filter((need) => !('channel' in need) || need.channel !== low.channel);
    return others.length > 0 ? others : facts[k].needs;
  };
  // A steady machine stays with a stalled rule, so the turn of the others waits for what that one does.
  const holder = config.sending === 'steady' ? facts.find(({ picked }) => picked) : undefined;
  const wiresOf = (need: Need): Handshake[] => (need.kind === 'turn' ? (holder?.needs ?? []) : [need]).flatMap(wireOf);
  const found = ways.map((k): Obstacle => ({ kind: 'rule', waits: waitingOf(k).flatMap(wiresOf) }));

  const port =
    low.wire === 'trdy' ? config.inputs[inputs.indexOf(low.channel)] : config.outputs[outputs.indexOf(low.channel)];
  const own = ways.filter((k) => direct.includes(k));
  const named = own.length > 0 ? own : ways;
  const clauses = [
    ...(own.length > 0
      ? []
      : [
          refusal(
            simulation,
            machine,
            low,
            port,
            direct.map((k) => facts[k]),
          ),
        ]),
    ...clausesOf(named.map((k) => ({ ...facts[k], needs: waitingOf(k) }))),
  ];
  const start = low.wire === 'trdy' ? `takes nothing from ${port}` : `sends nothing to ${port}`;
  return {
    node,
    found: found.length > 0 ? found : [{ kind: 'never', waits: [] }],
    alternatives: true,
    words: [reasonOf(own.flatMap(waitingOf)), `${start}: ${clauses.join('; ')}`],
  };
}

function wireOf(need: Need): Handshake[] {
  return 'channel' in need ? [{ channel: need.channel, wire: need.kind === 'offer' ? 'irdy' : 'trdy' }] : [];
}

/** The rules, and after them all whose firing changes something that keeps one of these from applying. */
function withHelpers(
  simulation: Simulation,
  { node, config, nets }: LoweredMachine,
  facts: readonly RuleFacts[],
  wanted: readonly number[],
): number[] {
  const { inputs } = simulation.design.network.nodes[node];
  const state = simulation.numberOf(nets.state);
  const leaves = ({ goto = state }: Rule): boolean => goto !== state;
  const helps = (rule: Rule, need: Need): boolean => {
    if (need.kind !== 'when') return need.kind === 'state' && leaves(rule);
    return (
      (need.own.includes(STATE) && leaves(rule)) ||
      rule.set.assignments.some(({ field }) => need.own.includes(field)) ||
      rule.takes.some((input) => need.inputs.includes(inputs[input]))
    );
  };
  const all = new Set(wanted);
  for (const k of all) {
    const { needs } = facts[k];
    // What a rule lacks in another state is beside the point until the machine gets there.
    const first = needs.at(0)?.kind === 'state' ? needs.slice(0, 1) : needs;
    for (const [other, rule] of config.rules.entries()) if (first.some((need) => helps(rule, need))) all.add(other);
  }
  return [...all];
}

/** As in `no rule takes type=Fwd in state IM`. `direct` are the rules that would raise the wire, and none applies. */
function refusal(
  simulation: Simulation,
  { config, nets }: LoweredMachine,
  low: Handshake,
  port: string,
  direct: readonly RuleFacts[],
): string {
  const packet = simulation.packet(low.channel);
  const act = low.wire === 'trdy' ? `takes ${packet ? describePacket(packet) : 'a packet there'}` : 'sends there';
  if (direct.length === 0) return low.wire === 'trdy' ? `no rule ever takes from ${port}` : 'no rule ever sends there';
  const state = config.states.length > 1 ? ` in state ${config.states[simulation.numberOf(nets.state)]}` : '';
  // A condition on the packet alone only picks the rule for its sort, and the packet has been named.
  const fitting = direct.filter(({ needs }) => needs.every((need) => need.kind !== 'when' || need.own.length > 0));
  // If another state would do, the conditions of this one are not the whole story.
  const needsOtherState = fitting.some(({ needs }) => needs.some(({ kind }) => kind === 'state'));
  const guards = (needsOtherState ? [] : fitting).map(({ needs }) =>
    needs.flatMap(({ kind, text }) => (kind === 'when' ? text : [])).join(' && '),
  );
  const until = guards.length > 0 ? ` until ${[...new Set(guards)].slice(0, RULES_NAMED).join(', or ')}` : '';
  return `no rule ${act}${state}${until}`;
}

/** As in `rule fill waits for data`. Rules that wait for the same share a clause. */
function clausesOf(rules: readonly RuleFacts[]): string[] {
  const byWait = new Map<string, string[]>();
  for (const { name, needs } of rules)
    appendTo(byWait, needs.map((need) => (need.kind === 'offer' ? need.port : need.text)).join(' and '), name);
  const clauses = [...byWait].map(([wait, names]) => {
    if (wait === '') return `rule ${names[0]} fires now`;
    if (names.length === 1) return `rule ${names[0]} waits for ${wait}`;
    const subject = names.length > RULES_NAMED ? `${names.length} rules` : `rules ${names.join(', ')}`;
    return `${subject} wait for ${wait.replace('its turn', 'their turn')}`;
  });
  return clauses.length > WAITS_NAMED ? [...clauses.slice(0, WAITS_NAMED), 'other rules wait too'] : clauses;
}

function reasonOf(needs: readonly Need[]): Reason {
  if (needs.length === 0) return 'rule';
  if (needs.some(({ kind }) => kind === 'turn')) return 'arbitration';
  return needs.some(({ kind }) => kind === 'room') ? 'blocked' : 'starved';
}
