// What the fields of an assertion on state or a probe offer to complete: paths, states, labels and fields.
import { wholeBundleOf } from '../../drawing/shown';
import { unmarked } from '../../elaborate/twins';
import { statePathsIn } from '../../elaborate/writtenPaths';
import { stepsOf } from '../../edit/properties/following';
import { labelsAt, nodeAtPath } from '../../edit/properties/targets';
import { modulesUsedBy } from '../../edit/nodes';
import { indicesOf } from '../../edit/ranges';
import { isIdentifier } from '../../expr/tokens';
import { drawnMachine, isMachine } from '../../model/machine';
import { findModule, isInstance, type Channel, type Model, type ModelNode, type Module } from '../../model/model';
import { describeValues, type PacketType } from '../../packets/type';
import { offersAfter, type Offer, type Offers } from '../fields/completion';
import { hasState } from './stateful';

const WORD = /'?[\p{L}\p{M}\p{N}_]*$/u;

/** An array is offered with its own indices, which is what an assertion or a probe for each copy has. */
function offerOf(item: ModelNode | Channel, detail: string): Offer {
  const subscripts = indicesOf(item).map((index) => `[${index}]`);
  return { label: unmarked(item.name) + subscripts.join(''), detail, boost: 3 };
}

function nodeOffers(model: Model, { nodes }: Module): Offer[] {
  const holdsState = (node: ModelNode): boolean =>
    modulesUsedBy(model, [node]).some((used) => used.nodes.some(hasState));
  return nodes
    .filter((node) => hasState(node) || (isInstance(node) && holdsState(node)))
    .map((node) => offerOf(node, String(node.module ?? node.kind)));
}

/** What may follow the dot after a path. */
function partOffers(model: Model, module: Module, path: string): Offer[] {
  const written = { path, reads: '' };
  const count = [{ label: 'count', detail: 'packets held' }];
  if (stepsOf(model, module, written).at(-1)?.kind === 'output') return count;
  const node = nodeAtPath(model, module, written);
  if (!node) return [];
  const inner = isInstance(node) && findModule(model, node.module);
  if (inner) return nodeOffers(model, inner);
  if (!isMachine(node)) return hasState(node) ? count : [];
  const { states, vars, outputs } = drawnMachine(node);
  return [
    { label: 'state', detail: states.join(', '), boost: 2 },
    ...Object.keys(vars).map((label) => ({ label, detail: 'variable', boost: 1 })),
    ...outputs.map((label) => ({ label, detail: "output's queue" })),
  ];
}

function isInSubscript(text: string): boolean {
  return text.split('[').length > text.split(']').length;
}

export function stateOffersAfter(model: Model, module: Module, before: string, names: readonly Offer[]): Offers {
  const from = before.search(WORD);
  const head = before.slice(0, from);
  if (/[^.]\.$/.test(head)) {
    const owner = statePathsIn(`${head}x`).at(-1);
    return { from, options: owner ? partOffers(model, module, owner.path) : [] };
  }
  if (isInSubscript(head)) return { from, options: [...names] };
  const subject = statePathsIn(head).at(-1);
  const inBraces = head.lastIndexOf('{') > head.lastIndexOf('}');
  const isQuoted = before[from] === "'";
  const labels = ((subject && labelsAt(model, module, subject)) ?? []).map((text) => ({
    label: inBraces && !isQuoted && isIdentifier(text) ? text : `'${text}'`,
    detail: 'label',
  }));
  // A quote that closes a label begins nothing.
  const closes = isQuoted && head.split("'").length % 2 === 0;
  if (inBraces || isQuoted) return { from, options: closes ? [] : labels };
  return { from, options: [...nodeOffers(model, module), ...labels, ...names] };
}

export function channelOffersAfter(model: Model, module: Module, before: string, names: readonly Offer[]): Offers {
  const from = before.search(WORD);
  const head = before.slice(0, from);
  if (isInSubscript(head)) return { from, options: [...names] };
  const path = head.slice(0, -1);
  if (head.endsWith(':')) {
    const wire = stepsOf(model, module, { path }).at(-1);
    const members = wire?.module && wholeBundleOf(model, wire.module, 'channel', wire.name);
    return { from, options: (members ?? []).map(({ name }) => ({ label: name, detail: 'member' })) };
  }
  const host = head === '' ? module : findModule(model, nodeAtPath(model, module, { path, reads: '' })?.module);
  const channels = (host?.channels ?? []).map((channel) =>
    offerOf(channel, unmarked(`${channel.from} → ${channel.to}`)),
  );
  const instances = (host?.nodes ?? [])
    .filter(isInstance)
    .map((node) => ({ ...offerOf(node, String(node.module)), boost: 0 }));
  return { from, options: [...channels, ...instances] };
}

export function checkOffersAfter(
  before: string,
  types: Readonly<Record<'start' | 'end', PacketType | undefined>>,
  names: readonly Offer[],
): Offers {
  const { from, options } = offersAfter(before, Object.values(types), []);
  const labels = options.filter(({ detail }) => detail === 'label');
  const head = before.slice(0, from);
  if (before[from] === "'" || head.lastIndexOf('{') > head.lastIndexOf('}')) return { from, options: labels };
  const fieldsOf = (side: 'start' | 'end', prefix: string): Offer[] =>
    (types[side]?.fields ?? []).map((field) => ({
      label: prefix + field.name,
      detail: describeValues(field),
      boost: 2,
    }));
  const side = /\b(start|end)\.$/.exec(head)?.[1];
  if (side === 'start' || side === 'end') return { from, options: fieldsOf(side, '') };
  return { from, options: [...fieldsOf('start', 'start.'), ...fieldsOf('end', 'end.'), ...labels, ...names] };
}
