// A matrix of flows as a colour map. Pointing at a cell, or the arrow keys, give its figures.
import { Download } from 'lucide-react';
import {
  useMemo,
  useRef,
  useState,
  type KeyboardEvent,
  type PointerEvent,
  type ReactElement,
  type ReactNode,
} from 'react';
import { describeFlow, matrixCsv, matrixLayout, matrixSvg, type MatrixFigure } from '../../export/matrix';
import type { Matrix } from '../../sim/statistics/matrix';
import { download } from '../storage/disk';
import { fileStem } from '../storage/save';
import { useSize } from '../widgets/useSize';

interface Place {
  readonly row: number;
  readonly column: number;
}

const STEPS: Readonly<Record<string, Place | undefined>> = {
  ArrowUp: { row: -1, column: 0 },
  ArrowDown: { row: 1, column: 0 },
  ArrowLeft: { row: 0, column: -1 },
  ArrowRight: { row: 0, column: 1 },
};

function describe({ sources, destinations, cells, unit }: Matrix, { row, column }: Place): string {
  const cell = cells.find((own) => own.row === row && own.column === column);
  return cell ? describeFlow(cell.flow, unit) : `${sources[row]} → ${destinations[column]}: no packets`;
}

interface MatrixViewProps {
  readonly matrix: Matrix;
  /** Why the matrix is empty. */
  readonly notice?: string;
  /** They come first in the row of tools. */
  readonly children?: ReactNode;
}

export function MatrixView({ matrix, notice, children }: MatrixViewProps): ReactElement {
  const box = useRef<HTMLDivElement>(null);
  const marker = useRef<HTMLDivElement>(null);
  const size = useSize(box);
  const [figure, setFigure] = useState<MatrixFigure>('latency');
  const [pointed, setPointed] = useState<Place>();
  const { left, top, cellWidth, cellHeight } = useMemo(
    () => matrixLayout(matrix, { ...size, figure }),
    [matrix, size, figure],
  );
  // The matrix's writer escapes every text.
  const svg = useMemo(
    () => ({ __html: size ? matrixSvg(matrix, { ...size, figure, live: true }) : '' }),
    [matrix, size, figure],
  );
  const isInside = ({ row, column }: Place): boolean => row in matrix.sources && column in matrix.destinations;
  const place = pointed && isInside(pointed) ? pointed : undefined;
  const point = ({ currentTarget, clientX, clientY }: PointerEvent): void => {
    const { x, y } = currentTarget.getBoundingClientRect();
    setPointed({
      row: Math.floor((clientY - y - top) / cellHeight),
      column: Math.floor((clientX - x - left) / cellWidth),
    });
  };
  const move = (event: KeyboardEvent): void => {
    const step = STEPS[event.key];
    if (!step) return;
    event.preventDefault();
    event.stopPropagation();
    const next = place ? { row: place.row + step.row, column: place.column + step.column } : { row: 0, column: 0 };
    if (isInside(next)) setPointed(next);
    requestAnimationFrame(() => marker.current?.scrollIntoView({ block: 'nearest', inline: 'nearest' }));
  };
  const save = (ending: string, text: string): void => download(`${fileStem()}-matrix.${ending}`, text);
  const isEmpty = matrix.cells.length === 0;
  return (
    <div className="matrix">
      <div className="row">
        {children}
        <select
          aria-label="Colour by"
          value={figure}
          onChange={({ target }) => setFigure(target.value as MatrixFigure)}
        >
          <option value="latency">Latency</option>
          <option value="rate">Delivered rate</option>
        </select>
        <button className="button" disabled={isEmpty} onClick={() => save('csv', matrixCsv(matrix))}>
          <Download aria-hidden /> Flows
        </button>
        <button className="button" disabled={isEmpty} onClick={() => save('svg', matrixSvg(matrix, { figure }))}>
          <Download aria-hidden /> SVG
        </button>
      </div>
      <span className="muted" role="status">
        {place ? describe(matrix, place) : !isEmpty && 'Point at a cell for its figures.'}
        {isEmpty && (notice ?? 'No packet has gone from a source to a sink.')}
      </span>
      <div ref={box} className="cells" role="group" aria-label="Matrix of flows" tabIndex={0} onKeyDown={move}>
        {!isEmpty && <div onPointerMove={point} dangerouslySetInnerHTML={svg} />}
        {place && (
          <div
            ref={marker}
            className="pointed"
            style={{
              left: left + place.column * cellWidth,
              top: top + place.row * cellHeight,
              width: cellWidth,
              height: cellHeight,
            }}
          />
        )}
      </div>
    </div>
  );
}
