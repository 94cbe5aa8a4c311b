// The table of the statistics, and what its cells show.
import type { CSSProperties, ReactElement, ReactNode } from 'react';
import { plural } from '../../model/names';
import { goToItem } from '../state/navigation';
import { percent } from './statistics';

export const MAX_ROWS = 100;

export function Table({
  head,
  rows,
}: {
  head: readonly string[];
  rows: readonly (readonly ReactNode[])[];
}): ReactElement | null {
  if (rows.length === 0) return null;
  return (
    <table>
      <thead>
        <tr>
          {head.map((title) => (
            <th key={title}>{title}</th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.slice(0, MAX_ROWS).map((row, k) => (
          <tr key={k}>
            {row.map((cell, column) => (
              <td key={column}>{cell}</td>
            ))}
          </tr>
        ))}
      </tbody>
      {rows.length > MAX_ROWS && <caption>The CSV file has {plural(rows.length - MAX_ROWS, 'more row')}.</caption>}
    </table>
  );
}

export const link = (kind: 'node' | 'channel', path: string, text = path): ReactElement => (
  <button key={path} className="link clip" title={path} onClick={() => goToItem(kind, path)}>
    {text}
  </button>
);

export const meter = (share: number, state: string): ReactElement => (
  <span className="meter" data-state={state} style={{ '--share': share } as CSSProperties}>
    {percent(share)}
  </span>
);

/** Bars from 0 to `top`, with paler ones behind. */
export function bars(
  label: string,
  top: number,
  values: readonly number[],
  behind: readonly number[] = [],
  gap = 0,
): ReactElement {
  const outline = (list: readonly number[]): string =>
    list
      .map((value, k) => (value === 0 ? '' : `M${k} 20V${Math.min(19, 20 - (20 * value) / top)}h${1 - gap}V20Z`))
      .join('');
  return (
    <svg
      className="bars"
      viewBox={`0 0 ${Math.max(1, values.length)} 20`}
      preserveAspectRatio="none"
      role="img"
      aria-label={label}
    >
      <title>{label}</title>
      <path d={outline(behind)} opacity={0.35} />
      <path d={outline(values)} />
    </svg>
  );
}
