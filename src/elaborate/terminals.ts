// From a channel's end as it is written to the plain port, or the bundle of them, that it means in one copy.
import { ExprError } from '../expr/ast';
import type { Params } from '../expr/bind';
import { parseExpression } from '../expr/parse';
import type { Model, Module } from '../model/model';
import { suggestion } from '../model/names';
import { PropertyError } from '../primitives/properties';
import { kindOfMember } from './bundles';
import { parseEnd, type Reference } from './ends';
import { memberName, type BundlePort, type Member } from './expansion';
import { countFormula } from './formulas';
import type { ExpandedNodes } from './nodes';
import { isArray, suffixOf } from './repeat';

export type Side = 'from' | 'to';

/** A plain end, or a whole bundle port with the plain end of each member. */
export type Terminal = string | BundleTerminal;

export interface BundleTerminal extends BundlePort {
  readonly text: string;
  /** Whether its forward members leave it, so that it is the `from` of a whole bundle. */
  readonly sends: boolean;
  endOf(member: Member): string;
}

/** Undefined for an end at a node that a fault has left out. That fault is the one to report. */
export type TerminalFinder = (scope: Params) => Terminal | undefined;

/** Parses an end once for all copies of its channel. Both it and the finder throw a `PropertyError`. */
export function terminalFinder(
  model: Model,
  module: Module,
  nodes: ExpandedNodes,
  side: Side,
  text: string,
): TerminalFinder {
  const fault = (message: string): PropertyError => new PropertyError(message, { property: side });
  const end = parseEnd(model, module, text);
  if (!end) throw fault(`"${text}" is no end of a channel. Write it as q.i, q[k].i or link.o:member.`);
  const nodeIndices = subscriptFormulas(end.node, fault);
  const portIndices = subscriptFormulas(end.port, fault);
  const memberIndices = end.member && subscriptFormulas(end.member, fault);

  return (scope) => {
    const node = end.node.name + suffixOf(nodeIndices(scope));
    if (!nodes.plain.has(node) && !nodes.bundlePorts.has(node)) {
      if (nodes.broken.has(end.node.name)) return undefined;
      throw fault(missingNodeMessage(module, end.node, node));
    }
    const isInstance = nodes.plain.get(node)?.kind === 'instance';
    if (isInstance && !nodes.children.has(node)) return undefined;
    const indices = portIndices(scope);
    // On an instance the subscripts are those of an array of ports. On a primitive, `i[3]` means `i3`.
    const isNumbered = !isInstance && indices.length === 1;
    const port = end.port.name + (isNumbered ? indices[0] : suffixOf(indices));
    const bundle = bundleAt(nodes, node, port, fault);
    const member = end.member && memberIndices && end.member.name + suffixOf(memberIndices(scope));
    if (member === undefined) return bundle ?? `${node}.${port}`;
    if (bundle) return memberEnd(bundle, member, side, fault);
    if (nodes.children.get(node)?.isWhole === false) return undefined;
    throw fault(`${node}.${port} is no bundle port, so it has no member "${member}".`);
  };
}

type Faulting = (message: string) => PropertyError;

function subscriptFormulas({ subscripts }: Reference, fault: Faulting): (scope: Params) => bigint[] {
  const explaining = <T>(subscript: string, work: () => T): T => {
    try {
      return work();
    } catch (error) {
      throw error instanceof ExprError ? fault(`In [${subscript}]: ${error.message}`) : error;
    }
  };
  const formulas = subscripts.map((subscript) => explaining(subscript, () => countFormula(parseExpression(subscript))));
  return (scope) => formulas.map((formula, k) => explaining(subscripts[k], () => formula(scope)));
}

function bundleAt(nodes: ExpandedNodes, node: string, port: string, fault: Faulting): BundleTerminal | undefined {
  const text = `${node}.${port}`;
  const ofInstance = nodes.children.get(node)?.bundlePorts.get(port);
  if (ofInstance)
    return { ...ofInstance, text, sends: ofInstance.kind === 'output', endOf: (member) => memberName(text, member) };

  const own = nodes.bundlePorts.get(node);
  if (!own) return undefined;
  const portOf = (kind: 'input' | 'output'): string => (kind === 'input' ? 'o' : 'i');
  if (port !== portOf(own.kind)) throw fault(`"${node}" has no port "${port}". Its port is ${portOf(own.kind)}.`);
  const endOf = (member: Member): string => `${memberName(node, member)}.${portOf(kindOfMember(own.kind, member))}`;
  return { ...own, text, sends: own.kind === 'input', endOf };
}

function memberEnd(bundle: BundleTerminal, name: string, side: Side, fault: Faulting): string {
  const member = bundle.members.find((candidate) => candidate.name === name);
  if (!member) {
    const names = bundle.members.map((candidate) => candidate.name);
    const hint = names.length > 0 ? ` Its members are ${names.slice(0, 12).join(', ')}.` : '';
    throw fault(`The bundle "${bundle.bundle}" has no member "${name}".${hint}`);
  }
  const rightSide = bundle.sends === member.reverse ? 'to' : 'from';
  if (side === rightSide) return bundle.endOf(member);
  const way = member.reverse ? 'against' : 'with';
  throw fault(`"${name}" runs ${way} its bundle, so ${memberName(bundle.text, member)} is a channel's "${rightSide}".`);
}

function missingNodeMessage(module: Module, written: Reference, wanted: string): string {
  const drawn = module.nodes.find(({ name }) => name === written.name);
  if (!drawn) {
    const names = module.nodes.map(({ name }) => name);
    return `There is no node "${written.name}".${names.length < 2000 ? suggestion(written.name, names) : ''}`;
  }
  if (!isArray(drawn))
    return written.subscripts.length > 0
      ? `"${drawn.name}" is no array, so there is no node "${wanted}".`
      : `"${drawn.name}" is left out by its "if", and this channel is not.`;
  const condition = drawn.if ? `, if ${drawn.if}` : '';
  return `There is no node "${wanted}". "${drawn.name}" has a copy for each ${drawn.for}${condition}.`;
}
