// A table of any length. Its rows are in blocks, and only the blocks in view and their neighbours are in the page.
import { useEffect, useRef, useState, type ReactElement, type ReactNode } from 'react';

const BLOCK = 50;
/** A table with more rows scrolls in a box of its own, so that what follows it stays within reach. */
export const SHORT_TABLE = 2 * BLOCK;
/** In pixels, until a block has been seen. */
const USUAL_ROW = 24;

interface BlockProps {
  readonly index: number;
  readonly rows: number;
  readonly children?: ReactNode;
  setInView(change: (blocks: ReadonlySet<number>) => ReadonlySet<number>): void;
}

/** Without children it only keeps their room. */
function Block({ index, rows, children, setInView }: BlockProps): ReactElement {
  const body = useRef<HTMLTableSectionElement>(null);
  const [rowHeight, setRowHeight] = useState(USUAL_ROW);
  useEffect(() => {
    if (!body.current) return;
    const observer = new IntersectionObserver((entries) => {
      const { isIntersecting, boundingClientRect } = entries[entries.length - 1];
      if (boundingClientRect.height > 0) setRowHeight(boundingClientRect.height / rows);
      setInView((blocks) => {
        if (blocks.has(index) === isIntersecting) return blocks;
        return new Set(isIntersecting ? [...blocks, index] : [...blocks].filter((block) => block !== index));
      });
    });
    observer.observe(body.current);
    return () => observer.disconnect();
  }, [index, rows, setInView]);
  return <tbody ref={body}>{children ?? <tr aria-hidden style={{ height: rows * rowHeight }} />}</tbody>;
}

interface LongTableProps<Item> {
  readonly label: string;
  /** The cells of the head's row. */
  readonly head: ReactNode;
  readonly items: readonly Item[];
  /** A `tr` with a key. */
  row(item: Item, index: number): ReactNode;
}

export function LongTable<Item>({ label, head, items, row }: LongTableProps<Item>): ReactElement {
  const [inView, setInView] = useState<ReadonlySet<number>>(new Set());
  const isLong = items.length > SHORT_TABLE;
  const blocks = Array.from({ length: Math.ceil(items.length / BLOCK) }, (_, index) => {
    const first = index * BLOCK;
    const isShown = first < SHORT_TABLE || [index - 1, index, index + 1].some((near) => inView.has(near));
    return (
      <Block key={index} index={index} rows={Math.min(BLOCK, items.length - first)} setInView={setInView}>
        {isShown ? items.slice(first, first + BLOCK).map((item, k) => row(item, first + k)) : undefined}
      </Block>
    );
  });
  const scrolls = {
    className: 'rows long',
    role: 'group',
    tabIndex: 0,
    'aria-label': `${label}: ${items.length} rows`,
  };
  return (
    <div {...(isLong ? scrolls : { className: 'rows' })}>
      <table>
        <thead>
          <tr>{head}</tr>
        </thead>
        {blocks}
      </table>
    </div>
  );
}
