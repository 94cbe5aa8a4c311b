// The detail that the canvas shows: worked out when the drawing or the step of the zoom changes.
import { create } from 'zustand';
import { badgeAt } from '../../drawing/badge';
import { detailOf, type Detail } from '../../drawing/detail/detail';
import { frameLabel, type Label } from '../../drawing/figure';
import type { Sheet, Wire } from '../../drawing/sheet';
import { useSheet } from '../state/sheet';
import { useLeastSize } from '../state/textSize';
import { shownHeat, useStatistics } from '../statistics/statistics';
import { sameItems } from '../widgets/painting';
import { useMounted } from './mounting';

/** Its titles are those of the frames, and then those of the clock domains. */
export const useDetail = create<Detail>(() => ({
  nodes: new Map(),
  wires: new Map(),
  titles: [],
  notes: [],
  rects: [],
}));

let domainTitles: readonly Label[] = [];
let inputs: readonly unknown[] = [];

function badgesOf(sheet: Sheet, wires: readonly Wire[], heated: boolean): Map<string, Label> {
  const marked = wires.filter(({ channel }) => heated || channel.assert !== undefined);
  const text = heated ? '100%' : '✓';
  return new Map(
    marked.map((wire) => [wire.channel.name, { text, at: badgeAt(sheet, wire), anchor: 'middle', style: 'range' }]),
  );
}

/** Keeps the entries that have not changed, so that their owners are not drawn again. */
function keeping<T>(old: ReadonlyMap<string, T>, now: ReadonlyMap<string, T>): Map<string, T> {
  const kept = new Map(now);
  for (const [name, entry] of old) if (JSON.stringify(entry) === JSON.stringify(now.get(name))) kept.set(name, entry);
  return kept;
}

function update(): void {
  const { nodes, wires, frozen } = useMounted.getState();
  const { sheet } = useSheet.getState();
  const { notes, frames } = sheet.shown;
  const least = useLeastSize.getState();
  const heated = Boolean(shownHeat(useStatistics.getState()));
  const wanted = [nodes, wires, notes, frames, domainTitles, least, heated];
  if (frozen || sameItems(inputs, wanted)) return;
  inputs = wanted;
  const titles = [...(frames ?? []).map(frameLabel), ...domainTitles];
  const badges = badgesOf(sheet, wires, heated);
  const now = detailOf({ nodes, wires, notes, titles, badges, bounds: sheet.bounds }, least);
  const old = useDetail.getState();
  useDetail.setState({ ...now, nodes: keeping(old.nodes, now.nodes), wires: keeping(old.wires, now.wires) });
}

export function setDomainTitles(titles: readonly Label[]): void {
  if (JSON.stringify(titles) === JSON.stringify(domainTitles)) return;
  domainTitles = titles;
  update();
}

/** After `startMounting`, so that what is mounted already follows the sheet. */
export function startDetail(): void {
  for (const store of [useMounted, useSheet, useLeastSize, useStatistics]) store.subscribe(update);
  update();
}
