import { ChevronDown, ChevronRight, ListPlus, X } from 'lucide-react';
import { useEffect, useRef, type DragEvent, type KeyboardEvent, type ReactElement } from 'react';
import { useShallow } from 'zustand/react/shallow';
import { channelTitle } from '../../drawing/channelTitle';
import { patch } from '../../edit/change';
import { endOfRow, moveRow, rowsOf } from '../../edit/waves';
import { unmarked } from '../../elaborate/twins';
import { partName, valueText } from '../../model/machineSignals';
import { RADIXES, type WaveRow } from '../../model/model';
import { grouped } from '../../model/names';
import { packetTexts } from '../../packets/texts';
import { IDLE, isOffered, isReady, STATE_NAMES } from '../../sim/channelState';
import type { RowWave } from '../../worker/messages';
import { TextField } from '../fields/fields';
import { changeRows, keyOf, signalOf, type Lane } from '../run/waveRows';
import { LANE_HEIGHT, useWaveView } from '../run/waveView';
import { copyName, useCopies } from '../state/copies';
import { useDocument, type DocumentState } from '../state/document';
import { splitPath } from '../state/location';
import { goToItem } from '../state/navigation';
import { useRun } from '../state/run';
import { IconButton } from '../widgets/IconButton';
import { wavesByRow } from './values';

const ROW_TYPE = 'application/x-garland-row';

function valueOf({ kind, row }: Lane, { now, packet, capacity, levels, value }: RowWave): string {
  if (value) return valueText(value.now, value.labels, row.radix) || '–';
  if (kind === 'clock') return now > 0 ? '1' : '0';
  if (kind === 'queue') return `${now}/${capacity}`;
  if (kind === 'probe') return `${grouped(now)} open`;
  if (kind === 'state') return STATE_NAMES[now];
  if (kind === 'data') return packet ? packetTexts(packet, row.radix)[0] : '–';
  if (kind === 'ready' && levels?.acknowledged === false) return '';
  return (kind === 'valid' ? isOffered : isReady)(levels?.now ?? now) ? '1' : '0';
}

function Value({ lane }: { lane: Lane }): ReactElement {
  const text = useRun(({ waves }) => {
    const wave = waves && wavesByRow(waves).get(keyOf(lane.row));
    return wave ? valueOf(lane, wave) : '';
  });
  return (
    <span className="value clip" title={text} data-state={lane.kind === 'state' ? text : undefined}>
      {text}
    </span>
  );
}

/** A self-timed channel shows the levels of its wires in place of valid and ready. */
function SignalName({ lane: { kind, row } }: { lane: Lane }): ReactElement {
  const name = useRun(({ waves }) => {
    if (row.part !== undefined) return partName(row.part);
    const levels = waves && wavesByRow(waves).get(keyOf(row))?.levels;
    if (!levels || kind === 'data') return kind;
    if (kind === 'valid') return 'request';
    return levels.acknowledged ? 'acknowledge' : 'no acknowledge';
  });
  return <span className="signal muted">{name}</span>;
}

export function selectRow({ channel, machine, queue = machine }: WaveRow): void {
  if (channel !== undefined) goToItem('channel', channel);
  else if (queue !== undefined) goToItem('node', queue);
}

/** The row of a member is selected with its wire. Of an array, only the chosen copy's is. */
function isSelected(
  { channel, machine, queue = machine }: WaveRow,
  { selection, location: { instance } }: DocumentState,
): boolean {
  const [holder, name] = splitPath(channel ?? queue ?? '');
  if (holder !== instance || name === '') return false;
  const kind = channel === undefined ? 'node' : 'channel';
  const names = channel === undefined ? selection.nodes : selection.channels;
  if (names.has(name)) return true;
  if (!/[[:]/.test(name)) return false;
  const copies = [...names].filter((drawn) => name.startsWith(unmarked(drawn))).map((drawn) => copyName(kind, drawn));
  return copies.some((copy) => name === copy || name.startsWith(`${copy}:`));
}

/** A mark for each of a bundle's members, in the colour of its state. */
function BriefValue({ rows, total }: NonNullable<Lane['brief']>): ReactElement {
  const states = useRun(
    useShallow(({ waves }) =>
      rows.map((row) => STATE_NAMES[(waves && wavesByRow(waves).get(keyOf(row))?.now) ?? IDLE]),
    ),
  );
  const text = rows.map(({ channel }, k) => `${channel}: ${states[k]}`).join(', ');
  return (
    <span className="value members" role="img" aria-label={text} title={text}>
      {states.map((state, k) => (
        <i key={k} data-state={state} />
      ))}
      {total > rows.length && `+${grouped(total - rows.length)}`}
    </span>
  );
}

function Label({ lane, top }: { lane: Lane; top: number }): ReactElement {
  const { kind, row, index } = lane;
  const selected = useDocument((state) => isSelected(row, state));
  const name = row.group ?? signalOf(row).path;
  const title = useDocument(({ model }) => (row.channel === undefined ? name : channelTitle(model, name)));
  const isNumber = useRun(({ waves }) => {
    const value = waves && wavesByRow(waves).get(keyOf(row))?.value;
    return value !== undefined && !value.labels;
  });
  const change = (changes: Partial<WaveRow>): void =>
    changeRows((rows) => rows.with(index, patch(rows[index], changes)));
  const common = {
    className: 'lane',
    style: { top },
    'data-lane': `${name} ${row.part === undefined ? kind : partName(row.part)}`,
    'data-selected': selected,
  };

  if (kind === 'bars') return <li {...common} aria-hidden />;
  if (kind === 'valid' || kind === 'ready' || kind === 'data' || kind === 'part') {
    const radix = row.radix ?? 'decimal';
    const next = RADIXES[(RADIXES.indexOf(radix) + 1) % RADIXES.length];
    return (
      <li {...common}>
        <SignalName lane={lane} />
        {(kind === 'data' || isNumber) && (
          <button
            className="radix"
            aria-label={`${radix.slice(0, 3)}: show ${title} in ${next}`}
            title={`Show in ${next}`}
            onClick={() => change({ radix: next === 'decimal' ? undefined : next })}
          >
            {radix.slice(0, 3)}
          </button>
        )}
        <Value lane={lane} />
      </li>
    );
  }
  if (lane.member !== undefined) {
    return (
      <li {...common}>
        <button className="name member clip" title={title} onClick={() => selectRow(row)}>
          {lane.member}
        </button>
        <Value lane={lane} />
        <IconButton
          icon={ListPlus}
          className="remove"
          label={`Show ${title} with valid, ready and data`}
          onClick={() => changeRows((rows) => rows.toSpliced(index + 1, 0, { channel: name }))}
        />
      </li>
    );
  }
  const remove = (): void => changeRows((rows) => rows.toSpliced(index, 1));
  const onKeyDown = (event: KeyboardEvent): void => {
    if (!event.altKey || !['ArrowUp', 'ArrowDown'].includes(event.key)) return;
    event.preventDefault();
    changeRows((rows) =>
      moveRow(
        rows,
        index,
        event.key === 'ArrowUp' ? Math.max(0, index - 1) : Math.min(rows.length, endOfRow(rows, index) + 1),
      ),
    );
  };
  const onDrop = (event: DragEvent): void => {
    const from = event.dataTransfer.getData(ROW_TYPE);
    if (from !== '')
      changeRows((rows) => moveRow(rows, Number(from), Number(from) < index ? endOfRow(rows, index) : index));
  };
  return (
    <li
      {...common}
      draggable
      onKeyDown={onKeyDown}
      onDragStart={({ dataTransfer }) => dataTransfer.setData(ROW_TYPE, String(index))}
      onDragOver={(event) => {
        if (event.dataTransfer.types.includes(ROW_TYPE)) event.preventDefault();
      }}
      onDrop={onDrop}
    >
      {kind === 'queue' || kind === 'clock' ? (
        <span className="no-icon" />
      ) : (
        <IconButton
          icon={row.compact ? ChevronRight : ChevronDown}
          label={`${row.compact ? 'Unfold' : 'Fold'} ${title}`}
          onClick={() => change({ compact: !row.compact || undefined })}
        />
      )}
      {kind === 'group' ? (
        <TextField
          bare
          live
          label="Name of the group"
          value={name}
          edit={(group) => (model) => ({ ...model, waves: rowsOf(model).with(index, { ...row, group }) })}
        />
      ) : (
        <>
          <button
            className="name clip"
            title={`${title === name ? name : `${title} (${name})`}. Drag it, or press Alt+↑ or Alt+↓, to move it.`}
            onClick={() => selectRow(row)}
          >
            {title} {row.part !== undefined && <span className="muted">{partName(row.part)}</span>}
          </button>
          {lane.brief ? <BriefValue {...lane.brief} /> : <Value lane={lane} />}
        </>
      )}
      <IconButton icon={X} className="remove" label={`Remove ${title} from the waves`} onClick={remove} />
    </li>
  );
}

/** The names beside the waves. Only those in view are mounted. */
export function LaneLabels({ lanes }: { lanes: readonly Lane[] }): ReactElement {
  const element = useRef<HTMLDivElement>(null);
  const top = useWaveView((view) => view.top);
  const height = useWaveView((view) => view.height);
  // Which rows are selected also depends on the chosen copies.
  useCopies((copies) => copies.chosen);
  const selected = useDocument((state) => lanes.findIndex(({ row }) => isSelected(row, state)));
  useEffect(() => {
    const list = element.current;
    if (list && Math.abs(list.scrollTop - top) >= 1) list.scrollTop = top;
  }, [top]);
  useEffect(() => {
    const list = element.current;
    if (!list) return;
    const { scrollTop, clientHeight } = list;
    const y = selected * LANE_HEIGHT;
    if (selected >= 0 && (y < scrollTop || y + LANE_HEIGHT > scrollTop + clientHeight)) list.scrollTop = y;
  }, [selected]);
  const first = Math.max(0, Math.floor(top / LANE_HEIGHT) - 4);
  const seen = new Map<string, number>();
  const keys = lanes.map(({ kind, row }) => {
    const key = kind === 'group' ? kind : `${kind} ${keyOf(row)}`;
    seen.set(key, (seen.get(key) ?? 0) + 1);
    return `${seen.get(key)} ${key}`;
  });
  return (
    <div
      className="lanes"
      ref={element}
      onScroll={({ currentTarget }) => useWaveView.setState({ top: currentTarget.scrollTop })}
    >
      <ul aria-label="Signals" style={{ height: lanes.length * LANE_HEIGHT }}>
        {lanes.slice(first, first + Math.ceil(height / LANE_HEIGHT) + 8).map((lane, k) => (
          <Label key={keys[first + k]} lane={lane} top={(first + k) * LANE_HEIGHT} />
        ))}
      </ul>
    </div>
  );
}
