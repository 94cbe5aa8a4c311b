import { ChevronDown, ChevronRight, Play } from 'lucide-react';
import { useEffect, useState, type ReactElement } from 'react';
import { edit, showPreview, useDocument } from '../state/document';
import { useScreen } from '../state/screen';
import { LongTable } from '../widgets/LongTable';
import { light, replay } from './analyses';
import type { Entry, Report, ReportSection } from './report';

/** The diagram shows the change for as long as the pointer is on the button. */
function FixButton({ fix, stale }: { fix: NonNullable<Entry['fix']>; stale: boolean }): ReactElement {
  const [pointed, setPointed] = useState(false);
  useEffect(() => {
    if (!pointed || stale) return;
    showPreview(fix.apply(useDocument.getState().model));
    return () => showPreview(undefined);
  }, [pointed, stale, fix]);
  return (
    <button
      className="button primary"
      disabled={stale}
      onPointerEnter={() => setPointed(true)}
      onPointerLeave={() => setPointed(false)}
      onClick={() => {
        setPointed(false);
        edit((model) => fix.apply(model));
      }}
    >
      {fix.label}
    </button>
  );
}

/** A stale report can be read, but neither replayed nor applied. */
function Actions({ entry: { run, fix }, stale }: { entry: Entry; stale: boolean }): ReactElement {
  return (
    <>
      {run && (
        <button className="button small" disabled={stale} onClick={() => replay(run)}>
          <Play aria-hidden /> Replay
        </button>
      )}
      {fix && <FixButton fix={fix} stale={stale} />}
    </>
  );
}

function ChartButton({ run, stale }: { run: NonNullable<Entry['run']>; stale: boolean }): ReactElement {
  const showChart = (): void => {
    replay(run);
    useScreen.setState({ sequence: true });
  };
  return (
    <button className="button small" disabled={stale} onClick={showChart}>
      Sequence chart
    </button>
  );
}

/** A row of a section. The details of an open entry follow it, as inner lines. */
interface Line {
  readonly entry: Entry;
  readonly key: string;
  readonly isInner: boolean;
}

/** By the key of each open line: its details. */
type Opened = ReadonlyMap<string, { readonly entry: Entry; readonly details: readonly Entry[] }>;

function linesOf(entries: readonly Entry[], opened: Opened, above = ''): Line[] {
  return entries.flatMap((entry, k) => {
    const key = `${above}${k}.`;
    const open = opened.get(key);
    const details = open?.entry === entry ? open.details : open && entry.details?.();
    return [{ entry, key, isInner: above !== '' }, ...linesOf(details ?? [], opened, key)];
  });
}

interface RowProps {
  readonly line: Line;
  readonly columns: number;
  readonly stale: boolean;
  readonly open: boolean;
  toggle(): void;
}

function Row({ line: { entry, isInner }, columns, stale, open, toggle }: RowProps): ReactElement {
  const {
    cells: [first, ...others],
    tone,
    spotlight,
    details,
  } = entry;
  const Chevron = open ? ChevronDown : ChevronRight;
  const choose = (): void => {
    toggle();
    light(entry);
  };
  return (
    <tr data-tone={tone} className={isInner ? 'inner' : undefined}>
      <td colSpan={columns - others.length}>
        {(spotlight ?? details) ? (
          <button className="list-button" aria-expanded={details && open} onClick={choose}>
            {details && <Chevron aria-hidden />}
            {first}
          </button>
        ) : (
          <span>{first}</span>
        )}
      </td>
      {others.map((cell, k) => (
        <td key={k}>{cell}</td>
      ))}
      <td>
        <Actions entry={entry} stale={stale} />
      </td>
    </tr>
  );
}

function Section({
  section: { head, entries, folded },
  stale,
}: {
  section: ReportSection;
  stale: boolean;
}): ReactElement | null {
  const [unfolded, setUnfolded] = useState(false);
  const [opened, setOpened] = useState<Opened>(new Map());
  if (entries.length === 0) return null;
  const open = !folded || unfolded;
  const Chevron = open ? ChevronDown : ChevronRight;
  const [first, ...others] = head;
  const toggle = ({ key, entry }: Line): void => {
    const next = new Map(opened);
    if (!next.delete(key) && entry.details) next.set(key, { entry, details: entry.details() });
    setOpened(next);
  };
  return (
    <LongTable
      label={first}
      items={open ? linesOf(entries, opened) : []}
      row={(line) => (
        <Row
          key={line.key}
          line={line}
          columns={head.length}
          stale={stale}
          open={opened.has(line.key)}
          toggle={() => toggle(line)}
        />
      )}
      head={
        <>
          <th>
            {folded ? (
              <button className="list-button" aria-expanded={open} onClick={() => setUnfolded(!open)}>
                <Chevron aria-hidden />
                {first} ({entries.length})
              </button>
            ) : (
              first
            )}
          </th>
          {open && others.map((title) => <th key={title}>{title}</th>)}
          <td />
        </>
      }
    />
  );
}

export function ReportView({
  report: { verdict, lead, sections, extra },
  stale,
}: {
  report: Report;
  stale: boolean;
}): ReactElement {
  return (
    <div className="report" data-stale={stale}>
      <div className="lead" data-tone={stale ? undefined : lead.tone}>
        <strong className="verdict">{stale ? 'stale' : verdict}</strong>
        <p role="status">
          {stale && 'The model has changed since this result: '}
          {lead.cells}
        </p>
        {lead.spotlight && (
          <button className="button" disabled={stale} onClick={() => light(lead)}>
            Show
          </button>
        )}
        <Actions entry={lead} stale={stale} />
        {lead.run && <ChartButton run={lead.run} stale={stale} />}
      </div>
      {extra}
      {sections.map((section, k) => (
        <Section key={k} section={section} stale={stale} />
      ))}
    </div>
  );
}
