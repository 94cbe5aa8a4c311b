// Which copy of each array shows its values. There is one choice for each index name, so a row of arrays steps together.
import { useMemo } from 'react';
import { create } from 'zustand';
import {
  chosenCopy,
  findCopy,
  nameOfCopy,
  NO_INDICES,
  scopeKey,
  settledIndices,
  type Item,
  type Site,
} from '../../drawing/copies';
import {
  channelsShown,
  drawnName,
  nameShown,
  type ShownChannel,
  type ShownItem,
  type WireLook,
} from '../../drawing/looks';
import { wholeBundleOf } from '../../drawing/shown';
import { unmarked } from '../../elaborate/twins';
import type { Params } from '../../expr/bind';
import type { Module } from '../../model/model';
import { pathHere, useDocument } from './document';
import { siteOf } from './location';
import { useSheet } from './sheet';

export type ItemKind = 'node' | 'channel';

export const useCopies = create<{ readonly chosen: Params }>(() => ({ chosen: NO_INDICES }));

export function siteOnShow(): Site {
  const { model, location } = useDocument.getState();
  return siteOf(model, location);
}

export function itemsOf({ nodes, channels }: Module, kind: ItemKind): readonly Item[] {
  return kind === 'node' ? nodes : channels;
}

/** The other indices keep their values. */
export function chooseIndices(indices: Params): void {
  if (useDocument.getState().model.version === 1) return;
  const before = useCopies.getState().chosen;
  const chosen = settledIndices(siteOnShow(), new Map([...before, ...indices]));
  if (scopeKey(chosen) !== scopeKey(before)) useCopies.setState({ chosen });
}

/** The name, in snapshots and statistics, of the chosen copy of a drawn item, or of the nearest copy that it has. */
export function copyName(kind: ItemKind, drawn: string): string {
  if (useDocument.getState().model.version === 1) return drawn;
  const { module, scope } = siteOnShow();
  const item = itemsOf(module, kind).find(({ name }) => name === drawn);
  return item ? nameOfCopy(item, chosenCopy(item, scope, useCopies.getState().chosen)) : unmarked(drawn);
}

export function useCopyName(kind: ItemKind, drawn: string): string {
  useCopies(({ chosen }) => chosen);
  return useDocument(() => copyName(kind, drawn));
}

export function pathOfCopy(kind: ItemKind, drawn: string): string {
  return pathHere(copyName(kind, drawn));
}

/** As `pathOfCopy`, but a bundle's wire or port has one for each member. */
export function pathsOfCopy(kind: ItemKind, drawn: string): string[] {
  const path = pathOfCopy(kind, drawn);
  const members = wholeBundleOf(useDocument.getState().model, siteOnShow().module, kind, drawn);
  return members?.map(({ name }) => `${path}:${name}`) ?? [path];
}

/** Those on the sheet that stand for one part of a path: a copy if its array is unfolded, and else the drawn item. */
export function namesOnSheet(kind: ItemKind, name: string): string[] {
  if (useDocument.getState().model.version === 1) return [name];
  const { module, sheet } = useSheet.getState();
  const found = findCopy(itemsOf(module, kind), name, sheet.scope);
  if (!found) return [];
  const drawn = found.item.name;
  if (!sheet.shown.rooms && (kind === 'node' || sheet.shown.channels.length === module.channels.length)) return [drawn];
  const shown: readonly ShownItem[] = kind === 'node' ? sheet.shown.nodes : sheet.shown.channels;
  const own = shown.filter((item) => drawnName(item) === drawn);
  const copy = own.find(({ look }) => standsFor(look, found.suffix));
  return (copy ? [copy] : own).map((item) => item.name);
}

function standsFor(look: Pick<WireLook, 'copy' | 'share'> | undefined, suffix: string): boolean {
  return look?.share?.includes(suffix) ?? look?.copy?.suffix === suffix;
}

/** The choice, for an item that depends on it. Any other is not drawn again when it changes. */
function useChoiceFor({ look }: ShownItem): { scope: Params; chosen: Params } {
  const chosen = useCopies((copies) => (look && !look.copy ? copies.chosen : NO_INDICES));
  const scope = useSheet(({ sheet }) => (look && !look.copy ? sheet.scope : NO_INDICES));
  return { scope, chosen };
}

/** The name in a snapshot of the copy that an item of the sheet shows. */
export function useNameShown(item: ShownItem): string {
  const { scope, chosen } = useChoiceFor(item);
  return useMemo(() => nameShown(item, scope, chosen), [item, scope, chosen]);
}

export function useChannelsShown(channel: ShownChannel): readonly string[] {
  const { scope, chosen } = useChoiceFor(channel);
  return useMemo(() => channelsShown(channel, scope, chosen), [channel, scope, chosen]);
}

/** In an unfolded array, whether this is the copy that the inspector and the commands mean. */
export function useIsChosen({ look }: ShownItem): boolean {
  const indices = look?.copy?.indices;
  return useCopies(
    ({ chosen }) => indices !== undefined && [...indices].every(([index, value]) => chosen.get(index) === value),
  );
}

export function startCopies(): void {
  useDocument.subscribe((now, before) => {
    if (now.origin !== before.origin) useCopies.setState({ chosen: NO_INDICES });
    if (now.model !== before.model || now.location !== before.location) chooseIndices(NO_INDICES);
  });
}
