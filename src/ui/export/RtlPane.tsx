import { X } from 'lucide-react';
import { useEffect, useMemo, useRef, useState, type ReactElement, type ReactNode } from 'react';
import { selectionOf } from '../../edit/change';
import { messageOf } from '../../model/errors';
import type { RtlPreview } from '../../rtl/export';
import type { StyleOptions } from '../../rtl/style';
import { select, useDocument } from '../state/document';
import { revealSelection } from '../state/navigation';
import { useScreen } from '../state/screen';
import { IconButton } from '../widgets/IconButton';
import { reader } from '../workers/reader';
import { useRtlStyle } from './rtl';

const LINE_HEIGHT = 17;
const LINES_MOUNTED = 160;
const SETTLE_MS = 200;
const TOKENS =
  /(\/\/.*)|\b(module|endmodule|input|output|logic|signed|assign|always_ff|always_comb|posedge|negedge|if|else|begin|end|localparam|parameter|int|assert|assume)\b|(\b\d+(?:'s?[bdh][\da-f_]+)?|'[01])/;
const TOKEN_CLASSES = [undefined, 'muted', 'token-keyword', 'token-number'];

const OPTIONS: Record<keyof StyleOptions, [label: string, choices: Record<string, string>]> = {
  ports: ['Port names', { plain: 'Plain ports', 'axi-stream': 'AXI-Stream' }],
  resetStyle: ['Reset style', { sync: 'Sync reset', async: 'Async reset' }],
  resetPolarity: ['Reset polarity', { high: 'Active high', low: 'Active low' }],
};

function highlighted(line: string): ReactNode[] {
  return line.split(TOKENS).map(
    (text, k) =>
      text && (
        <span key={k} className={TOKEN_CLASSES[k % TOKEN_CLASSES.length]}>
          {text}
        </span>
      ),
  );
}

/** The RTL of the document as it is, or why there is none. */
function usePreview(): RtlPreview | string | undefined {
  const model = useDocument((state) => state.model);
  const style = useRtlStyle();
  const [preview, setPreview] = useState<RtlPreview | string>();
  useEffect(() => {
    let wanted = true;
    const write = async (): Promise<void> => {
      const result = await reader.call((remote) => remote.previewRtl(model, style)).catch(messageOf);
      if (wanted) setPreview(result);
    };
    const timer = setTimeout(write, SETTLE_MS);
    return () => {
      wanted = false;
      clearTimeout(timer);
    };
  }, [model, style]);
  return preview;
}

function Source({ preview: { files, sources } }: { preview: RtlPreview }): ReactElement {
  const selection = useDocument((state) => state.selection);
  const here = sources.get(useDocument((state) => state.location.instance) ?? '.');
  // A file that is picked by hand shows until the selection changes.
  const [picked, setPicked] = useState<{ file: string; selection: unknown }>();
  const file =
    picked?.selection === selection && files.has(picked.file) ? picked.file : (here?.file ?? [...files.keys()][0]);
  const text = files.get(file)!;
  const lines = useMemo(() => text.trimEnd().split('\n'), [text]);
  const places = [...(here?.nodes ?? [])].filter(([, place]) => place.file === file);
  const chosen = places.filter(([name]) => selection.nodes.has(name)).map(([, place]) => place);
  const firstChosen = chosen.at(0)?.first ?? 0;
  const definition = chosen.at(0)?.definition;

  const element = useRef<HTMLDivElement>(null);
  const [top, setTop] = useState(0);
  useEffect(() => {
    element.current?.scrollTo(0, 0);
  }, [file]);
  useEffect(() => {
    const listing = element.current;
    if (!listing) return;
    const { scrollTop, clientHeight } = listing;
    const y = (firstChosen - 1) * LINE_HEIGHT;
    if (firstChosen > 0 && (y < scrollTop || y > scrollTop + clientHeight - 3 * LINE_HEIGHT))
      listing.scrollTop = y - 2 * LINE_HEIGHT;
  }, [firstChosen, file]);
  const start = Math.max(0, Math.floor(top / LINE_HEIGHT) - 20);
  const selectAt = (line: number): void => {
    const [name] = places.find(([, { first, last }]) => first <= line && line <= last) ?? [];
    if (name === undefined || String(getSelection()) !== '') return;
    select(selectionOf({ nodes: [name] }));
    revealSelection();
  };
  return (
    <>
      <div className="row">
        <select aria-label="File" value={file} onChange={({ target }) => setPicked({ file: target.value, selection })}>
          {[...files.keys()].map((name) => (
            <option key={name}>{name}</option>
          ))}
        </select>
        {definition && (
          <button className="button" onClick={() => setPicked({ file: definition, selection })}>
            Its module
          </button>
        )}
      </div>
      <div
        ref={element}
        className="listing"
        tabIndex={0}
        onScroll={({ currentTarget }) => setTop(currentTarget.scrollTop)}
      >
        <pre style={{ height: lines.length * LINE_HEIGHT, paddingTop: start * LINE_HEIGHT }}>
          {lines.slice(start, start + LINES_MOUNTED).map((line, k) => {
            const number = start + k + 1;
            return (
              <span
                key={number}
                data-line={number}
                data-chosen={chosen.some(({ first, last }) => first <= number && number <= last)}
                onClick={() => selectAt(number)}
              >
                {highlighted(line)}
              </span>
            );
          })}
        </pre>
      </div>
    </>
  );
}

export function RtlPane(): ReactElement {
  const preview = usePreview();
  const style = useRtlStyle();
  const shown: StyleOptions = { resetPolarity: style.ports === 'axi-stream' ? 'low' : 'high', ...style };
  return (
    <section className="rtl" aria-label="RTL">
      <div className="row">
        {Object.entries(OPTIONS).map(([key, [label, choices]]) => (
          <select
            key={key}
            aria-label={label}
            value={shown[key as keyof StyleOptions]}
            onChange={({ target }) => useRtlStyle.setState({ [key]: target.value })}
          >
            {Object.entries(choices).map(([value, text]) => (
              <option key={value} value={value}>
                {text}
              </option>
            ))}
          </select>
        ))}
        <IconButton icon={X} label="Close the RTL" onClick={() => useScreen.setState({ rtl: false })} />
      </div>
      <label className="check row" title="Adds the functions by which Yosys can prove the bounds on waiting">
        <input
          type="checkbox"
          checked={style.rankings ?? false}
          onChange={({ target }) => useRtlStyle.setState({ rankings: target.checked })}
        />
        Assert ranking functions
      </label>
      {typeof preview === 'object' ? (
        <Source preview={preview} />
      ) : (
        <p className="empty muted">{preview ?? 'Writing RTL…'}</p>
      )}
    </section>
  );
}
