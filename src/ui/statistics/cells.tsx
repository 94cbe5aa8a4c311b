// The table of the statistics, and what its cells show.
import type { CSSProperties, ReactElement, ReactNode } from 'react';
import { goToItem } from '../state/navigation';
import { LongTable } from '../widgets/LongTable';
import { percent } from './statistics';

interface TableProps<Item> {
  readonly head: readonly string[];
  readonly items: readonly Item[];
  cells(item: Item): readonly ReactNode[];
}

export function Table<Item>({ head, items, cells }: TableProps<Item>): ReactElement | null {
  if (items.length === 0) return null;
  return (
    <LongTable
      label={head[0]}
      head={head.map((title) => (
        <th key={title}>{title}</th>
      ))}
      items={items}
      row={(item, k) => (
        <tr key={k}>
          {cells(item).map((cell, column) => (
            <td key={column}>{cell}</td>
          ))}
        </tr>
      )}
    />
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
