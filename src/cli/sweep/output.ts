// What a sweep writes and prints, whether it was measured, merged or stored.
import { matrixSvg } from '../../export/matrix';
import { flowsCsv, sweepCsv } from '../../export/sweep/csv';
import { sweepSvg } from '../../export/sweep/plot';
import { PLOTTED, type Plotted } from '../../export/sweep/plotted';
import { InputError } from '../../model/errors';
import { matrixAt, notesOn } from '../../noc/sweep/notes';
import { describeSaturation, saturationOf } from '../../noc/sweep/saturation';
import { bySeries, pointForMatrix, STALE_NOTE, type SweepPoint } from '../../noc/sweep/sweep';
import { writeWhole } from '../io/files';
import { isCsv, type MatrixOptions } from '../matrix';
import { classLines, pointLines } from './table';

export interface OutputOptions extends MatrixOptions {
  readonly csv?: string;
  readonly svg?: string;
  readonly plot: Plotted;
  readonly at?: number;
}

export function refuseWithoutProbe({ plot }: OutputOptions, hasProbe: boolean): void {
  if (PLOTTED[plot].needsProbe && !hasProbe) throw new InputError(`--plot ${plot} needs a --probe.`);
}

function matrixText(file: string, points: readonly SweepPoint[], options: OutputOptions, along?: string): string {
  const { at, matrixOf: figure } = options;
  if (!points.some(({ flows }) => flows))
    throw new InputError(
      'These points have no flows. Only a sweep with --detail has, and a model does not store them.',
    );
  const chosen = points.filter(({ set, offered }) => at === undefined || at === (along ? set[along] : offered));
  if (chosen.length === 0) throw new InputError(`The sweep has no point at ${at}.`);
  if (isCsv(file)) return flowsCsv(chosen);
  const point = pointForMatrix(chosen.filter(({ series }) => series === chosen[0].series));
  return matrixSvg(matrixAt(point), { figure });
}

export function writeFiles(points: readonly SweepPoint[], options: OutputOptions, along?: string): void {
  const { csv, svg, matrix, plot } = options;
  refuseWithoutProbe(
    options,
    points.every(({ probe }) => probe),
  );
  if (plot === 'p99' && !points.some(({ probe, percentiles }) => probe ?? percentiles))
    throw new InputError('--plot p99 needs a sweep with --detail, or with a --probe.');
  if (csv !== undefined) writeWhole(csv, sweepCsv(points));
  if (svg !== undefined) writeWhole(svg, sweepSvg(points, { x: along, y: plot }));
  if (matrix !== undefined) writeWhole(matrix, matrixText(matrix, points, options, along));
}

/** A part of a sweep, or one without loads, says nothing of saturation. */
export function curveLines(points: readonly SweepPoint[], isWhole: boolean, along?: string): string[] {
  return [...bySeries(points)].flatMap(([series, own], k) => [
    ...(k > 0 ? [''] : []),
    own[0].stale ? `${series} (${STALE_NOTE})` : series,
    ...pointLines(own, along),
    ...classLines(own, along),
    ...(isWhole && !along ? ['', describeSaturation(saturationOf(own)[0])] : []),
    ...notesOn(own).flatMap((note) => ['', note]),
  ]);
}
