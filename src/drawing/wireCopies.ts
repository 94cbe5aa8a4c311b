// The copies of a wire, and the node that each of their ends reaches. Where nodes share a name, one wire may serve several.
import { countFormula } from '../elaborate/formulas';
import { suffixOf, withIndices, type Copy } from '../elaborate/repeat';
import { twinsNamed, unmarked } from '../elaborate/twins';
import type { Params } from '../expr/bind';
import { parseExpression } from '../expr/parse';
import type { Model, ModelNode, Module } from '../model/model';
import { findCopy, indexNamesOf, listCopies, unlessFaulty } from './copies';
import type { ShownChannel } from './looks';
import { pinAt, pinFor, type PinnedEnd } from './pins';

/** An end of one copy of a wire. */
export interface CopyEnd {
  readonly pinned: PinnedEnd;
  /** Of the node's copy, as in `[2][0]`. */
  readonly suffix: string;
  /** Of the port, as in `[1]`. */
  readonly portSuffix: string;
}

export interface CopyWire {
  readonly channel: ShownChannel;
  readonly copy: Copy;
  readonly from: CopyEnd;
  readonly to: CopyEnd;
}

/** The nodes that an end at this one may mean, itself included: those of its name with as many indices. */
export function namesakesOf({ nodes }: Module, node: ModelNode): readonly ModelNode[] {
  const dimensions = indexNamesOf(node).length;
  return twinsNamed(nodes, unmarked(node.name)).filter((twin) => indexNamesOf(twin).length === dimensions);
}

/** The same end on each namesake that has its port. */
export function endsOnNamesakes(model: Model, module: Module, { node, end }: PinnedEnd): PinnedEnd[] {
  return namesakesOf(module, node).flatMap((twin) => {
    const pin = pinFor(model, module, twin, end.port);
    return pin ? [{ node: twin, pin, end }] : [];
  });
}

/** None if the wire is faulty, or has too many to list. */
export function copiesOfWire(model: Model, module: Module, channel: ShownChannel, scope: Params): CopyWire[] {
  const drawn = channel.look?.drawn ?? channel;
  const readers = [drawn.from, drawn.to].map((text) => unlessFaulty(() => endReader(model, module, text, scope)));
  const [start, end] = readers;
  if (!start || !end) return [];
  const wireOf = (copy: Copy): CopyWire => {
    const values = withIndices(scope, copy.indices);
    return { channel, copy, from: start(values), to: end(values) };
  };
  return (listCopies(drawn, scope) ?? []).flatMap((copy) => unlessFaulty(() => wireOf(copy)) ?? []);
}

/** Gives the end of the copy that has those values. */
function endReader(
  model: Model,
  module: Module,
  text: string,
  scope: Params,
): ((values: Params) => CopyEnd) | undefined {
  const written = pinAt(model, module, text);
  if (!written) return undefined;
  const { node, port } = written.end;
  const [ofNode, ofPort] = [node, port].map(({ subscripts }) =>
    subscripts.map((subscript) => countFormula(parseExpression(subscript))),
  );
  const choices = endsOnNamesakes(model, module, written);
  const reached = (suffix: string): PinnedEnd => {
    const found = choices.length > 1 ? findCopy(module.nodes, unmarked(node.name) + suffix, scope) : undefined;
    return choices.find((choice) => found?.exists && choice.node === found.item) ?? written;
  };
  return (values) => {
    const suffix = suffixOf(ofNode.map((formula) => formula(values)));
    return { pinned: reached(suffix), suffix, portSuffix: suffixOf(ofPort.map((formula) => formula(values))) };
  };
}

/** As in `out[1]`. */
export function portOf({ pinned, portSuffix }: CopyEnd): string {
  return pinned.end.port.name + portSuffix;
}

/** As in `[2][0][1]`. */
export function pickOf({ suffix, portSuffix }: CopyEnd): string {
  return suffix + portSuffix;
}
