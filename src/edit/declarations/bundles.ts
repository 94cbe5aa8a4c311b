// Edits of a model's bundles and of their members.
import { findCopy } from '../../drawing/copies';
import { findNode, type BundleMember, type Model } from '../../model/model';
import { freshName } from '../../model/names';
import { namesOf, nonEmpty, patch } from '../change';
import type { PathStep } from '../pathSteps';
import { stepsOf } from '../properties/following';
import { changeLastSteps, mapPortEnds, portAtEnd } from './bundleEnds';
import { checkDeclaredName, declared, renameKey, shiftItem, shiftKey, withoutKey } from './records';
import { mapNodes } from './types';
import { channelUse, nodeUse, propertyUse, refuseIfUsed, type Use } from './uses';

type Members = readonly BundleMember[];

export function freeBundleName({ bundles = {} }: Model, wanted: string): string {
  return freshName(wanted, new Set(Object.keys(bundles)));
}

export function addBundle(model: Model, name: string, members: Members = [{ name: 'data' }]): Model {
  checkDeclaredName('bundle', name, Object.keys(model.bundles ?? {}));
  return { ...model, version: 2, bundles: { ...model.bundles, [name]: members } };
}

function withMembers(model: Model, bundle: string, change: (members: Members) => Members): Model {
  const members = change(declared('bundle', model.bundles, bundle));
  return patch(model, { bundles: patch(model.bundles ?? {}, { [bundle]: members }) });
}

export function shiftBundle(model: Model, name: string, by: 1 | -1): Model {
  return patch(model, { bundles: model.bundles && shiftKey(model.bundles, name, by) });
}

export function usesOfBundle({ modules }: Model, name: string): Use[] {
  return modules.flatMap((module) =>
    module.nodes.filter(({ bundle }) => bundle === name).map((node) => nodeUse(module.name, node.name)),
  );
}

export function renameBundle(model: Model, old: string, name: string): Model {
  if (name === old) return model;
  const { bundles = {} } = model;
  declared('bundle', bundles, old);
  checkDeclaredName('bundle', name, Object.keys(bundles));
  const stated = mapNodes(model, (node) => (node.bundle === old ? { ...node, bundle: name } : node));
  return { ...stated, bundles: renameKey(bundles, old, name) };
}

export function removeBundle(model: Model, name: string): Model {
  refuseIfUsed(name, usesOfBundle(model, name));
  return patch(model, { bundles: nonEmpty(withoutKey(model.bundles ?? {}, name)) });
}

export function addMember(model: Model, bundle: string): Model {
  return withMembers(model, bundle, (members) => [...members, { name: freshName('member', namesOf(members)) }]);
}

/** Members go by their position, because two with opposite `if`s may share a name. */
export function changeMember(
  model: Model,
  bundle: string,
  position: number,
  changes: Partial<Omit<BundleMember, 'name'>>,
): Model {
  return withMembers(model, bundle, (members) =>
    members.with(position, patch<BundleMember>(members[position], changes)),
  );
}

/** The `for` that a typed text stands for. A bare count, such as `N`, gives so many copies from 0 on. */
export function memberRanges({ constants = {} }: Model, text: string): string | undefined {
  if (text === '') return undefined;
  if (/\bin\b/.test(text)) return text;
  const index = freshName('v', new Set(Object.keys(constants)));
  const count = /^[\w*+\- ]+$/.test(text) ? text : `(${text})`;
  return `${index} in [0..${/^\d+$/.test(text) ? Number(text) - 1 : `${count}-1`}]`;
}

export function shiftMember(model: Model, bundle: string, position: number, by: 1 | -1): Model {
  return withMembers(model, bundle, (members) => shiftItem(members, position, by));
}

/** The channels and probes that pick this member by itself. */
export function usesOfMember(model: Model, bundle: string, member: string): Use[] {
  return model.modules.flatMap((module) => {
    const picks = (text: string): boolean => {
      const found = text.includes(':') ? portAtEnd(model, module, text) : undefined;
      return found?.port.bundle === bundle && found.end.member?.name === member;
    };
    const watches = (path: string): boolean => {
      const step = stepsOf(model, module, { path }).at(-1);
      return step?.member?.replace(/\[.*/, '') === member && bundleAt(model, step) === bundle;
    };
    const channels = module.channels.filter(({ from, to }) => picks(from) || picks(to));
    const probes = (module.probes ?? []).filter(({ start, end }) => watches(start) || watches(end));
    return [
      ...channels.map(({ name }) => channelUse(module.name, name)),
      ...probes.map((probe) => propertyUse(module.name, probe)),
    ];
  });
}

export function removeMember(model: Model, bundle: string, position: number): Model {
  return withMembers(model, bundle, (members) => {
    const { name } = members[position];
    const others = members.toSpliced(position, 1);
    if (!namesOf(others).has(name)) refuseIfUsed(name, usesOfMember(model, bundle, name));
    return others;
  });
}

/** Renames all members that have the name, since an end cannot tell them apart. */
export function renameMember(model: Model, bundle: string, old: string, name: string): Model {
  if (name === old) return model;
  const members = declared('bundle', model.bundles, bundle);
  checkDeclaredName('member', name, namesOf(members));
  const rewired = mapPortEnds(model, ({ end, port }) =>
    port.bundle === bundle && end.member?.name === old ? { ...end, member: { ...end.member, name } } : undefined,
  );
  const followed = changeLastSteps(model, rewired, (step) => {
    const member = step.member && bundleAt(model, step) === bundle && findCopy(members, step.member);
    return member && member.isComplete && member.item.name === old ? { member: name + member.suffix } : undefined;
  });
  return withMembers(followed, bundle, () =>
    members.map((member) => (member.name === old ? { ...member, name } : member)),
  );
}

/** The bundle of the port or the wire that a path leads to. */
function bundleAt(model: Model, { kind, name, module }: PathStep): unknown {
  if (!module) return undefined;
  if (kind === 'node') return findNode(module, name)?.bundle;
  const wire = module.channels.find((channel) => channel.name === name);
  return wire && portAtEnd(model, module, wire.from)?.port.bundle;
}
