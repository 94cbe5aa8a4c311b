// The design document's part on a module's machines, assertions on state and probes.
import type { ELK } from 'elkjs/lib/elk-api';
import { layOutStates, type StateLayout } from '../../drawing/states/layout';
import { drawnMachine, isMachine, ruleName, type MachineRule, type MachineVariable } from '../../model/machine';
import type { Model, ModelNode, Module, Probe, Repeatable } from '../../model/model';
import { markup, type Markup } from '../../text/markup';
import { stateDiagramElement } from '../svg/states';
import { tableOf, type Table } from './table';

/** By a machine's node, as the file has it. */
export type StateDiagrams = ReadonlyMap<ModelNode, StateLayout>;

/** A machine with one state has nothing to draw that its table does not say. */
export async function layOutMachines({ modules }: Model, elk: Pick<ELK, 'layout'>): Promise<StateDiagrams> {
  const diagrams = new Map<ModelNode, StateLayout>();
  for (const node of modules.flatMap(({ nodes }) => nodes.filter(isMachine))) {
    const machine = drawnMachine(node);
    if (machine.states.length > 1) diagrams.set(node, await layOutStates(machine, elk));
  }
  return diagrams;
}

const joined = (parts: readonly (string | false | undefined)[], by: string): string => parts.filter(Boolean).join(by);

function describeName(item: Repeatable & { readonly name: string }): string {
  return joined([item.name, item.for && `for ${item.for}`, item.if && `if ${item.if}`], ', ');
}

function variableRow([name, { max, bits, labels, init }]: [string, MachineVariable]): string[] {
  const numbers = bits === undefined ? `0 to ${max ?? '?'}` : `${bits} bits`;
  return [name, labels?.join(', ') ?? numbers, String(init ?? labels?.[0] ?? 0)];
}

function ruleRow(rule: MachineRule, index: number): string[] {
  const sends = Object.entries(rule.send ?? {}).map(([output, text]) => joined([output, text], ': '));
  const lists = [rule.take, rule.peek].map((inputs = []) => inputs.join(', '));
  return [
    ruleName(rule, index),
    rule.in?.join(', ') ?? 'any',
    ...lists,
    rule.when ?? '',
    sends.join('; '),
    rule.set ?? '',
    rule.goto ?? '',
  ];
}

function withoutEmptyColumns({ caption, head, rows }: Table): Table {
  const isUsed = (_: string, column: number): boolean => rows.some((row) => row[column] !== '');
  return { caption, head: head.filter(isUsed), rows: rows.map((row) => row.filter(isUsed)) };
}

export function machineSection(node: ModelNode, diagram: StateLayout | undefined): Markup {
  const { states, vars, rules } = drawnMachine(node);
  const order =
    node.policy === 'priority' ? 'The first enabled rule fires.' : 'Rules that are enabled together take turns.';
  const tables = [
    { caption: 'Variables', head: ['Name', 'Holds', 'At first'], rows: Object.entries(vars).map(variableRow) },
    withoutEmptyColumns({
      caption: 'Rules',
      head: ['Rule', 'In', 'Takes', 'Peeks', 'When', 'Sends', 'Sets', 'Goes to'],
      rows: rules.map(ruleRow),
    }),
  ];
  return markup`<h3>Machine ${describeName(node)}</h3>
<p>${states.length > 1 && `It starts in ${states[0]}. `}${order}</p>
${diagram && markup`<figure>${stateDiagramElement(diagram, `The states of ${node.name}`)}</figure>`}
${tables.map(tableOf)}`;
}

function probeRow(probe: Probe): string[] {
  const { start, startWhen, end, endWhen, key = '', check = '', max = '', within = '' } = probe;
  const sides = [joined([start, startWhen], ' when '), joined([end, endWhen], ' when ')];
  return [describeName(probe), ...sides, key, check, String(max), String(within)];
}

export function propertyTables({ assert = [], probes = [] }: Module): Table[] {
  return [
    {
      caption: 'Assertions on state',
      head: ['Name', 'Always'],
      rows: assert.map((assertion) => [describeName(assertion), assertion.always]),
    },
    withoutEmptyColumns({
      caption: 'Probes',
      head: ['Name', 'Start', 'End', 'Key', 'Check', 'Most open', 'Within'],
      rows: probes.map(probeRow),
    }),
  ];
}
