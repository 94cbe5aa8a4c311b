import { useEffect, useId, useState, type ReactElement } from 'react';
import { messageOf } from '../../model/errors';
import type { Model } from '../../model/model';
import { plural } from '../../model/names';
import { KINDS, settingsOf, type Kind, type Request, type Setting } from '../../noc/generate/settings';
import { decodeText } from '../../text/decode';
import { dismiss, reportError, useNotices } from '../state/notices';
import { showDialog, useScreen } from '../state/screen';
import { Modal } from '../widgets/Modal';
import { Thumbnail } from '../widgets/pictures';
import { networkService, openAsNew } from './service';

const TYPING_MS = 150;
/** Routing more wires than this would hold up the typing. */
const MAX_PREVIEW_WIRES = 1200;
const FIRST_EDGES = 'cpu cache\ncpu dma\ncache memory\ndma memory\nmemory io';

const service = networkService();

function SettingField({
  setting,
  value,
  onChange,
}: {
  setting: Setting;
  value?: string;
  onChange(value: string): void;
}): ReactElement {
  const { label, help, options, fallback } = setting;
  const control = {
    id: useId(),
    value: value ?? fallback,
    onChange: ({ target }: { target: { value: string } }) => onChange(target.value),
  };
  return (
    <div className="field" title={help}>
      <label htmlFor={control.id}>{label}</label>
      {options ? (
        <select {...control}>
          {options.map((option) => (
            <option key={option}>{option}</option>
          ))}
        </select>
      ) : (
        <input {...control} inputMode="decimal" autoComplete="off" />
      )}
    </div>
  );
}

function TextInput({
  label,
  value,
  onChange,
}: {
  label: string;
  value: string;
  onChange(value: string): void;
}): ReactElement {
  const id = useId();
  const read = async (file?: File): Promise<void> => {
    if (file) onChange(decodeText(new Uint8Array(await file.arrayBuffer())));
  };
  return (
    <div className="field whole">
      <label htmlFor={id}>{label}</label>
      <textarea id={id} rows={4} spellCheck={false} value={value} onChange={({ target }) => onChange(target.value)} />
      <input
        type="file"
        aria-label="Read it from a file"
        onChange={({ target }) => read(target.files?.[0]).catch(reportError)}
      />
    </div>
  );
}

function Preview({ model }: { model: Model }): ReactElement {
  const [top, ...rest] = model.modules;
  const shown =
    top.channels.length > MAX_PREVIEW_WIRES ? { ...model, modules: [{ ...top, channels: [] }, ...rest] } : model;
  return (
    <>
      <Thumbnail model={shown} />
      <p className="muted" role="status">
        {model.title}: {plural(top.nodes.length, 'instance')} of {plural(rest.length, 'module')}. {model.description}
      </p>
    </>
  );
}

/** Opening tells of its errors in a notice. One that concerns this form is moved into it. */
function takeOpeningError(): string | undefined {
  const notice = useNotices.getState().notices.find(({ key }) => key === 'error');
  dismiss('error');
  return notice?.text;
}

export function GenerateDialog(): ReactElement {
  const [kind, setKind] = useState<Kind>('mesh');
  const [values, setValues] = useState<Record<string, string>>({});
  const [edges, setEdges] = useState(FIRST_EDGES);
  const [trace, setTrace] = useState('');
  const [result, setResult] = useState<{ key: string; model?: Model; notes?: readonly string[]; fault?: string }>();
  const [opening, setOpening] = useState(false);

  const offered = Object.entries(settingsOf(kind)).filter(([, { traffic }]) => !traffic || traffic === values.traffic);
  // A choice made for another kind stays, for when that kind comes back.
  const settings = Object.fromEntries(
    offered.flatMap(([name, { options }]) =>
      name in values && (options?.includes(values[name]) ?? true) ? [[name, values[name]]] : [],
    ),
  );
  const request: Request = {
    kind,
    settings,
    naming: 'labels',
    edges: kind === 'graph' ? edges : undefined,
    trace: values.traffic === 'trace' ? trace : undefined,
  };
  const key = JSON.stringify(request);
  useEffect(() => {
    let wanted = true;
    const ask = (): unknown =>
      service
        .call((remote) => remote.generate(JSON.parse(key) as Request))
        .then(
          (generated) => {
            if (wanted) setResult({ key, ...generated });
          },
          (error) => {
            if (wanted) setResult({ key, fault: messageOf(error) });
          },
        );
    const timer = setTimeout(ask, TYPING_MS);
    return () => {
      wanted = false;
      clearTimeout(timer);
    };
  }, [key]);
  useEffect(() => () => service.end(), []);

  const model = result?.key === key ? result.model : undefined;
  const create = async (event: { preventDefault(): void }): Promise<void> => {
    event.preventDefault();
    if (!model) return;
    dismiss('error');
    setOpening(true);
    const opened = await openAsNew(model.title ?? kind, model, 'generator');
    setOpening(false);
    // The user may have closed the form in the meantime.
    if (useScreen.getState().dialog?.kind !== 'generate') return;
    if (opened) return showDialog(undefined);
    const fault = takeOpeningError();
    setResult((last) => last && { ...last, fault });
  };
  const shape = { label: 'Topology', help: 'The shape of the network.', options: KINDS, fallback: kind };
  return (
    <Modal
      title="Generate a network"
      description="It opens as a new document of ordinary modules. Yours stays under Documents."
      wide
    >
      <form className="generator" onSubmit={create}>
        <div className="settings">
          <SettingField setting={shape} onChange={(value) => setKind(value as Kind)} />
          {offered.map(([name, setting]) => (
            <SettingField
              key={name}
              setting={setting}
              value={settings[name]}
              onChange={(value) => setValues({ ...values, [name]: value })}
            />
          ))}
          {request.edges !== undefined && (
            <TextInput label="Links: two names on each line" value={edges} onChange={setEdges} />
          )}
          {request.trace !== undefined && (
            <TextInput label="Trace: cycle, source, destination" value={trace} onChange={setTrace} />
          )}
        </div>
        <div className="outcome">
          {result?.model && <Preview model={result.model} />}
          {result?.notes?.map((note) => (
            <p key={note} className="message warning" role="note">
              {note}
            </p>
          ))}
          {result?.fault && (
            <p className="message error" role="alert">
              {result.fault}
            </p>
          )}
          <button className="button primary" disabled={!model || opening}>
            {opening ? 'Opening…' : 'Create'}
          </button>
        </div>
      </form>
    </Modal>
  );
}
