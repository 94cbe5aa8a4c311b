// A machine as states and the rules that lead between them.
import { ruleName, type DrawnMachine, type MachineRule } from '../../model/machine';
import { getOrCreate } from '../../model/maps';
import { shorten } from '../text';

export interface RuleMention {
  /** Its place in the machine's list. */
  readonly rule: number;
  readonly text: string;
}

export interface StateVertex {
  /** Missing for the vertex that stands for every state. */
  readonly state?: string;
  /** The rules that stay in it. They are listed inside it, since loops around it could not be read. */
  readonly stays: RuleMention[];
}

export interface Transition {
  readonly from: number;
  readonly to: number;
  readonly rules: RuleMention[];
}

/** The first vertex is the start. */
export interface StateGraph {
  readonly vertices: readonly StateVertex[];
  readonly transitions: readonly Transition[];
}

const LONGEST_NAME = 24;

/** A rule's name, or else words that tell it from its neighbours. */
export function ruleTitle(rule: MachineRule, index: number): string {
  if (rule.name) return rule.name;
  const [input] = [...(rule.take ?? []), ...(rule.peek ?? [])];
  return `rule ${ruleName(rule, index)}${input === undefined ? '' : ` (${input})`}`;
}

/** States that a rule names and the machine lacks are left out. */
export function stateGraphOf({ states: listed, rules }: DrawnMachine): StateGraph {
  const states = [...new Set(listed)];
  const vertices: StateVertex[] = states.map((state) => ({ state, stays: [] }));
  const everyState = states.length === 1 ? 0 : states.length;
  const transitions = new Map<string, Transition>();
  rules.forEach((rule, index) => {
    const mention = { rule: index, text: shorten(ruleTitle(rule, index), LONGEST_NAME, 'start') };
    const sources = rule.in ? [...new Set(rule.in)].map((state) => states.indexOf(state)) : [everyState];
    for (const from of sources) {
      const to = rule.goto === undefined ? from : states.indexOf(rule.goto);
      if (from < 0 || to < 0) continue;
      vertices[from] ??= { stays: [] };
      if (to === from) vertices[from].stays.push(mention);
      else getOrCreate(transitions, `${from} ${to}`, () => ({ from, to, rules: [] })).rules.push(mention);
    }
  });
  return { vertices, transitions: [...transitions.values()] };
}
