import { useEffect, useMemo, useRef, useState, type ReactElement } from 'react';
import { sizeOf } from '../../edit/change';
import { rowsOf } from '../../edit/waves';
import { writeDot } from '../../export/dot';
import { writeSvg } from '../../export/svg/diagram';
import { writeWavesSvg } from '../../export/svg/waves';
import { writeWaveDrom } from '../../export/waves/wavedrom';
import { messageOf } from '../../model/errors';
import { grouped } from '../../model/names';
import { timeLabel, timeUnit } from '../../model/time';
import type { WaveTable } from '../../sim/waveTable';
import { askEngine } from '../run/engine';
import { rangeBetweenCursors, rangeInView } from '../run/waveView';
import { useCopies } from '../state/copies';
import { useDocument } from '../state/document';
import { MAX_CYCLE, useRun } from '../state/run';
import { useScreen } from '../state/screen';
import { useSheet } from '../state/sheet';
import { download } from '../storage/disk';
import { fileStem } from '../storage/save';
import { Modal } from '../widgets/Modal';
import { copy, svgBlob, toPng } from './pictures';

type Actions = Readonly<Record<string, () => unknown>>;

function pictureActions(name: string, svg: string): Actions {
  return {
    'Download SVG': () => download(`${name}.svg`, svg),
    'Download PNG': async () => download(`${name}.png`, await toPng(svg)),
    'Copy SVG': () => copy('the SVG', svg),
    'Copy PNG': () => copy('the picture', toPng(svg)),
  };
}

/** An `outdated` figure stays in view until the next is ready, but cannot be exported. */
function Preview({ svg, actions, outdated }: { svg: string; actions: Actions; outdated?: boolean }): ReactElement {
  const image = useRef<HTMLImageElement>(null);
  useEffect(() => {
    if (!image.current) return;
    const url = URL.createObjectURL(svgBlob(svg));
    image.current.src = url;
    return () => URL.revokeObjectURL(url);
  }, [svg]);
  const [fault, setFault] = useState<string>();
  const perform = async (act: () => unknown): Promise<void> => {
    setFault(undefined);
    try {
      await act();
    } catch (error) {
      setFault(messageOf(error));
    }
  };
  return (
    <>
      <img ref={image} className="preview" alt="Preview of the figure" />
      {fault && (
        <p className="message error" role="alert">
          {fault}
        </p>
      )}
      <div className="actions">
        {Object.entries(actions).map(([label, act], k) => (
          <button
            key={label}
            className={k === 0 ? 'button primary' : 'button'}
            disabled={outdated}
            onClick={() => void perform(act)}
          >
            {label}
          </button>
        ))}
      </div>
    </>
  );
}

export function DiagramDialog(): ReactElement {
  // The figure is of the moment when the dialog opened.
  const [{ model, selection, location }] = useState(useDocument.getState);
  const { module } = location;
  const [{ snapshot, cycle, facts }] = useState(useRun.getState);
  const [selected, setSelected] = useState(sizeOf(selection) > 1);
  const [live, setLive] = useState(false);
  const svg = useMemo(
    () =>
      writeSvg(model, {
        module,
        sheet: useSheet.getState().sheet,
        chosen: useCopies.getState().chosen,
        capacities: facts?.capacities,
        selection: selected ? selection : undefined,
        values: live ? snapshot && { ...snapshot, cycle } : undefined,
      }),
    [model, module, facts, selected, selection, live, snapshot, cycle],
  );
  const name = module === model.top ? fileStem() : `${fileStem()}-${module}`;
  return (
    <Modal
      wide
      title="Export the diagram"
      description={`The SVG also holds ${selected ? 'the selected part of the' : 'the whole'} model, so it opens in Garland again.`}
    >
      <div className="actions spaced">
        <label className="check">
          <input
            type="checkbox"
            checked={selected}
            disabled={sizeOf(selection) === 0}
            onChange={({ target }) => setSelected(target.checked)}
          />
          Only the selection
        </label>
        <label className="check">
          <input
            type="checkbox"
            checked={live}
            disabled={!snapshot}
            onChange={({ target }) => setLive(target.checked)}
          />
          With the state of {timeUnit(model)} {grouped(cycle)}
        </label>
      </div>
      <Preview
        svg={svg}
        actions={{
          ...pictureActions(name, svg),
          'Download DOT': () => download(`${name}.dot`, writeDot(model, module)),
        }}
      />
    </Modal>
  );
}

const numberIn = (text: string): number => (text.trim() === '' ? NaN : Number(text));

export function WavesDialog(): ReactElement {
  const [range, setRange] = useState(() => {
    const { from, to } = rangeBetweenCursors() ?? rangeInView();
    return { First: String(from), Last: String(to - 1) };
  });
  const unit = useDocument(({ model }) => timeUnit(model));
  const [answer, setAnswer] = useState<{ range: typeof range; result: WaveTable | string }>();
  const result = answer?.result;
  useEffect(() => {
    let wanted = true;
    const from = numberIn(range.First);
    const last = numberIn(range.Last);
    const record = async (): Promise<WaveTable | string> => {
      if (![from, last].every((cycle) => Number.isInteger(cycle) && cycle >= 0 && cycle <= MAX_CYCLE))
        return 'Type whole numbers.';
      if (last < from) return `${timeLabel(unit)} ${grouped(last)} comes before the first.`;
      if (from > useRun.getState().furthest) return `The run has not reached the first of these ${unit}s yet.`;
      return askEngine((engine) => engine.waveTable(rowsOf(useDocument.getState().model), { from, to: last + 1 }));
    };
    void record()
      .catch(messageOf)
      .then((found) => {
        if (wanted) setAnswer({ range, result: found });
      });
    return () => {
      wanted = false;
    };
  }, [range, unit]);
  const svg = useMemo(() => {
    const look = { model: useDocument.getState().model, field: useScreen.getState().colourBy };
    return typeof result === 'object' ? writeWavesSvg(result, unit, look) : '';
  }, [result, unit]);
  const name = `${fileStem()}-waves`;
  return (
    <Modal wide title="Export the waves" description="The rows of the panel, as a figure or for WaveDrom.">
      <div className="actions spaced">
        {Object.entries(range).map(([end, value]) => (
          <label key={end} className="check">
            {end} {unit}
            <input
              type="number"
              min={0}
              value={value}
              onChange={({ target }) => setRange({ ...range, [end]: target.value })}
            />
          </label>
        ))}
      </div>
      {typeof result === 'object' ? (
        <Preview
          svg={svg}
          outdated={answer?.range !== range}
          actions={{
            ...pictureActions(name, svg),
            'Download WaveDrom': () => download(`${name}.json`, writeWaveDrom(result, unit)),
            'Copy WaveDrom': () => copy('the WaveDrom JSON', writeWaveDrom(result, unit)),
          }}
        />
      ) : (
        result && (
          <p className="message error" role="alert">
            {result}
          </p>
        )
      )}
    </Modal>
  );
}
