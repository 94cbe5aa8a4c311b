// A MaDL process as a machine without queues. docs/importing.md says why that keeps verdicts.
import { isIdentifier } from '../../expr/tokens';
import type { MachineRule } from '../../model/machine';
import { plural, suggestion } from '../../model/names';
import { isKeyword } from '../expressions/printer';
import type { Tree } from '../expressions/tree';
import { entryOf } from '../maps';
import { Names } from '../names';
import type { Wire } from './draft';
import { Scope } from './scope';
import type { Site } from './site';
import { fault, type Expression, type Parameter, type Position } from './syntax';
import type { ProcessState, StatementOf, Transition } from './syntax';
import { allOf, among, truth } from './trees';
import { turnsOf, type Contender } from './turns';
import { tagsOf } from './types';
import { incoming, type Value } from './values';
import { Variables, type Vocabulary } from './variables';
import { rewritesFor } from './writes';

/** Each may need an input of its own for its turns. */
const MAX_RULES = 200;
const UNPROMPTED = 'unprompted';

/** A transition, for one of the values that it may write. */
interface Edge extends Contender {
  readonly at: Position;
  readonly input?: string;
  readonly send?: MachineRule['send'];
  readonly set: string;
  readonly goto: string;
}

/** Fills the module of a process. The site is inside it, where its channels have been declared. */
export function buildProcess(declaration: StatementOf<'process'>, site: Site, vocabulary: Vocabulary): void {
  site.notes.add('process').add('watch').add('tag');
  new ProcessBuilder(declaration, site, vocabulary).build();
}

/** Those that a path from the first state leads to. MaDL unfolds no others. */
function reachableEdges(edges: readonly Edge[], start: string): Set<Edge> {
  const possible = edges.filter(({ when }) => when.is !== 'truth' || when.value);
  const states = new Set([start]);
  for (const state of states) for (const edge of possible) if (edge.state === state) states.add(edge.goto);
  return new Set(possible.filter(({ state }) => states.has(state)));
}

class ProcessBuilder {
  private readonly states = new Map<string, ProcessState>();
  private readonly variables: Variables;
  private readonly portNames = new Names();
  private readonly ruleNames = new Names();
  /** The machine's ports for the channels of the process. */
  private readonly inputs: ReadonlyMap<Wire, string>;
  private readonly outputs: ReadonlyMap<Wire, string>;

  constructor(
    private readonly declaration: StatementOf<'process'>,
    private readonly site: Site,
    vocabulary: Vocabulary,
  ) {
    this.variables = new Variables(site, vocabulary);
    this.inputs = this.ports(declaration.inputs);
    this.outputs = this.ports(declaration.outputs);
  }

  build(): void {
    const { draft } = this.site;
    const { at } = this.declaration;
    this.declareStates();
    const edges = this.edges();
    const sources = new Map<string, { port: string; properties: object }>();
    const source = (name: string, properties: object): string => {
      if (!sources.has(name)) sources.set(name, { port: this.portNames.claim(name), properties });
      return entryOf(sources, name).port;
    };
    const turns = turnsOf(edges);
    const [start] = this.states.keys();
    const live = reachableEdges(edges, start);
    const rules = edges.map((edge, k) => {
      // As in MaDL, a transition without a read takes a packet from a source that is not patient.
      const input = edge.input ?? (live.has(edge) ? source(UNPROMPTED, { mode: 'eager' }) : undefined);
      const turn = source(turns[k], { mode: 'fair', patient: true });
      return this.rule(edge, input === undefined ? [turn] : [input, turn]);
    });

    const vars = this.variables.declared;
    const machine = draft.add('machine', 'control', {
      inputs: [...this.inputs.values(), ...Array.from(sources.values(), ({ port }) => port)],
      outputs: [...this.outputs.values()],
      states: [...this.states.keys()],
      ...(Object.keys(vars).length > 0 && { vars }),
      sending: 'restless',
      rules,
    });
    for (const [wire, port] of this.inputs) draft.read(wire, `${machine}.${port}`, at);
    for (const [name, { port, properties }] of sources) {
      const driver = `${draft.add('source', port, properties)}.o`;
      // Of these channels, only that one can be named in a deadlock.
      draft.read({ draft, driver, ...(name === UNPROMPTED && { name: port }) }, `${machine}.${port}`, at);
    }
    for (const [wire, port] of this.outputs) wire.driver = `${machine}.${port}`;
  }

  private ports(parameters: readonly Parameter[]): Map<Wire, string> {
    const wires = parameters
      .filter(({ is }) => is === 'channel')
      .flatMap(({ name }) => this.site.scope.get('channel', name, this.declaration.at));
    // Expressions must be able to name the port.
    const legal = (name = ''): string => (isIdentifier(name) && !isKeyword(name) ? name : `${name}_`);
    return new Map(wires.map((wire) => [wire, this.portNames.claim(legal(wire.name))]));
  }

  private declareStates(): void {
    const { name, at } = this.declaration;
    const states = this.declaration.states();
    if (states.length === 0) throw fault(at, `The process "${name}" needs a state.`);
    if (states[0].parameters.length > 0)
      throw fault(states[0].at, 'A process starts in its first state, which can have no parameters.');
    for (const state of states) {
      if (this.states.has(state.name)) throw fault(state.at, `The state "${state.name}" is declared twice.`);
      this.states.set(state.name, state);
    }
  }

  private edges(): Edge[] {
    const edges: Edge[] = [];
    for (const state of this.states.values()) {
      const scope = new Scope(this.site.scope);
      for (const parameter of state.parameters) {
        const value = this.variables.valueOf(this.variables.storeFor(parameter), state.at);
        scope.declare('value', parameter.name, state.at, () => value);
      }
      for (const transition of state.transitions) {
        if (edges.push(...this.edgesOf(state, transition, new Scope(scope))) > MAX_RULES)
          throw fault(transition.at, `The process takes more rules than the limit of ${MAX_RULES}.`);
      }
    }
    return edges;
  }

  private edgesOf(state: ProcessState, transition: Transition, scope: Scope): Edge[] {
    const { at, write, next } = transition;
    const { input, packet, fits } = this.read(transition, scope);
    const guards = transition.guards.map((guard) => this.site.evaluator.scalar(guard, scope, 'condition').tree);
    const set = this.assignments(state, next, scope);
    const edge = (send?: Edge['send']): Edge => ({
      name: this.ruleNames.claim(`${state.name}_to_${next.name}`),
      state: state.name,
      when: allOf([fits, ...guards]),
      goto: next.name,
      at,
      input,
      send,
      set,
    });
    if (!write) return [edge()];
    const output = this.portOf(write.channel, this.outputs, 'output');
    return rewritesFor(this.site, write.value, scope, packet).map((rewrite) => edge({ [output]: rewrite }));
  }

  /** Names the packet in the scope. One of another type does not enable the transition. */
  private read({ read, at }: Transition, scope: Scope): { input?: string; packet?: Value; fits: Tree } {
    if (!read) return { fits: truth(true) };
    const { evaluator } = this.site;
    const input = this.portOf(read.channel, this.inputs, 'input');
    const type = evaluator.type(read.type, scope);
    const packet = incoming(type, `${input}.`);
    scope.set('value', read.name, packet);
    return { input, packet, fits: among(evaluator.packets.tagOf(packet, at), tagsOf(type)) };
  }

  private portOf(channel: Expression, ports: ReadonlyMap<Wire, string>, side: 'input' | 'output'): string {
    const wires = channel.is === 'call' ? [] : this.site.wires(channel);
    const port = wires.length === 1 ? ports.get(wires[0]) : undefined;
    if (port !== undefined) return port;
    const verb = side === 'input' ? 'reads from' : 'writes to';
    throw fault(channel.at, `A transition ${verb} one channel, which must be an ${side} of its process.`);
  }

  private assignments(from: ProcessState, { name, args, at }: Transition['next'], scope: Scope): string {
    const { variables } = this;
    const { evaluator, draft } = this.site;
    const to = this.states.get(name);
    if (!to) throw fault(at, `There is no state "${name}".${suggestion(name, this.states.keys())}`);
    if (args.length !== to.parameters.length)
      throw fault(
        at,
        `The state "${name}" takes ${plural(to.parameters.length, 'argument')}, but gets ${args.length}.`,
      );
    const kept = to.parameters.map((parameter) => variables.storeFor(parameter));
    const left = from.parameters.map((parameter) => variables.storeFor(parameter)).filter((own) => !kept.includes(own));
    const changes = [
      ...kept.flatMap((store, k) => variables.assignments(store, evaluator.value(args[k], scope), at)),
      ...left.flatMap((store) => variables.resets(store)),
    ];
    return changes
      .filter(([variable, tree]) => tree.is !== 'field' || tree.name !== variable)
      .map(([variable, tree]) => `${variable} := ${draft.text(tree, at)}`)
      .join(', ');
  }

  private rule({ name, state, when, send, set, goto, at }: Edge, take: string[]): MachineRule {
    const isAlways = when.is === 'truth' && when.value;
    return {
      name,
      in: [state],
      take,
      ...(!isAlways && { when: this.site.draft.text(when, at) }),
      ...(send && { send }),
      ...(set !== '' && { set }),
      ...(goto !== state && { goto }),
    };
  }
}
