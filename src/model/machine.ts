// A machine's variables and rules, as a file has them. See docs/model.md.
import type { Count, DeclaredField, ModelNode } from './model';

export interface MachineVariable extends DeclaredField {
  /** A count, or one of the `labels`. By default 0, or the first label. */
  readonly init?: Count;
}

export interface MachineRule {
  /** By default its number, from 0. */
  readonly name?: string;
  /** The states in which it applies. By default all. */
  readonly in?: readonly string[];
  /** Inputs that must offer. Firing takes the packets of `take`, and leaves those of `peek`. */
  readonly take?: readonly string[];
  readonly peek?: readonly string[];
  readonly when?: string;
  /** By output: a rewrite of the packet of the first `take`, else of the first `peek`, else of a token. */
  readonly send?: Readonly<Record<string, string>>;
  /** Assignments to variables, separated by commas. */
  readonly set?: string;
  /** The next state. By default the same. */
  readonly goto?: string;
}

/** The lists of a machine as it is drawn, with their defaults filled in. Nothing in them has been checked. */
export interface DrawnMachine {
  readonly inputs: readonly string[];
  readonly outputs: readonly string[];
  readonly states: readonly string[];
  readonly vars: Readonly<Record<string, MachineVariable>>;
  readonly rules: readonly MachineRule[];
}

export const ONE_STATE: readonly string[] = ['idle'];

export function isMachine(node: Pick<ModelNode, 'kind'>): boolean {
  return node.kind === 'machine';
}

export function drawnMachine(node: ModelNode): DrawnMachine {
  const { inputs = [], outputs = [], states = ONE_STATE, vars = {}, rules = [] } = node as Partial<DrawnMachine>;
  return { inputs, outputs, states, vars, rules };
}

/** Whether there is a queue behind each of its outputs, as there is by default. */
export function hasOutputQueues({ sending = 'queued' }: ModelNode): boolean {
  return sending === 'queued';
}

export function ruleName({ name }: MachineRule, index: number): string {
  return name === undefined || name === '' ? String(index) : name;
}
