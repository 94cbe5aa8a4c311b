// Edits of the waveform panel's rows and markers. None of them changes behaviour.
import type { Marker, Model, WaveRow } from '../model/model';
import { freshName } from '../model/names';
import { nonEmpty, patch, revise } from './change';

/** The index after a row and, for a folded group, after its members. */
export function endOfRow(rows: readonly WaveRow[], index: number): number {
  if (rows[index].group === undefined || !rows[index].compact) return index + 1;
  const next = rows.findIndex((row, k) => k > index && row.group !== undefined);
  return next < 0 ? rows.length : next;
}

/** Moves a row to before the one at `before`. A folded group takes its members along. */
export function moveRow(rows: readonly WaveRow[], index: number, before: number): readonly WaveRow[] {
  const end = endOfRow(rows, index);
  if (before >= index && before <= end) return rows;
  const others = rows.toSpliced(index, end - index);
  return others.toSpliced(before > index ? before - (end - index) : before, 0, ...rows.slice(index, end));
}

export function addMarker(model: Model, cycle: number): Model {
  const { markers = [] } = model;
  if (markers.some((marker) => marker.cycle === cycle)) return model;
  const label = freshName('M1', new Set(markers.map((marker) => marker.label)));
  return { ...model, markers: [...markers, { label, cycle }].sort((a, b) => a.cycle - b.cycle) };
}

/** Without changes, it removes the marker. */
export function changeMarker(model: Model, index: number, changes?: Partial<Marker>): Model {
  const markers = revise(model.markers ?? [], (marker, k) =>
    k === index ? changes && patch(marker, changes) : marker,
  );
  return patch(model, { markers: nonEmpty(markers) });
}
