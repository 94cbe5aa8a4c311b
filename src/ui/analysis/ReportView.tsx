import { ChevronDown, ChevronRight, Play } from 'lucide-react';
import { useEffect, useState, type ReactElement } from 'react';
import { plural } from '../../model/names';
import { edit, showPreview, useDocument } from '../state/document';
import { useScreen } from '../state/screen';
import { light, replay } from './analyses';
import type { Entry, Report, ReportSection } from './report';

const PAGE = 100;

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

function Row({
  entry,
  columns,
  stale,
  inner,
}: {
  entry: Entry;
  columns: number;
  stale: boolean;
  inner?: boolean;
}): ReactElement {
  const [open, setOpen] = useState(false);
  const {
    cells: [first, ...others],
    tone,
    spotlight,
    details,
  } = entry;
  const Chevron = open ? ChevronDown : ChevronRight;
  const choose = (): void => {
    setOpen(!open);
    light(entry);
  };
  return (
    <>
      <tr data-tone={tone} className={inner ? 'inner' : undefined}>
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
      {open && details && <Rows entries={details()} columns={columns} stale={stale} inner />}
    </>
  );
}

function Rows({
  entries,
  ...rest
}: {
  entries: readonly Entry[];
  columns: number;
  stale: boolean;
  inner?: boolean;
}): ReactElement {
  const [count, setCount] = useState(PAGE);
  return (
    <>
      {entries.slice(0, count).map((entry, k) => (
        <Row key={k} entry={entry} {...rest} />
      ))}
      {entries.length > count && (
        <tr>
          <td colSpan={rest.columns + 1}>
            <button className="list-button muted" onClick={() => setCount(4 * count)}>
              {plural(entries.length - count, 'more row')}
            </button>
          </td>
        </tr>
      )}
    </>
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
  if (entries.length === 0) return null;
  const open = !folded || unfolded;
  const Chevron = open ? ChevronDown : ChevronRight;
  const [first, ...others] = head;
  return (
    <table>
      <thead>
        <tr>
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
        </tr>
      </thead>
      <tbody>{open && <Rows entries={entries} columns={head.length} stale={stale} />}</tbody>
    </table>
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
