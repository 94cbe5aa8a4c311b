// The dialog that generates a network, or regenerates the open one.
import { useCallback, useEffect, useState, type ReactElement } from 'react';
import { messageOf } from '../../model/errors';
import type { Model } from '../../model/model';
import type { Generated } from '../../noc/generate/generate';
import type { Regenerated } from '../../noc/regenerate/regenerate';
import { isKind, startOf } from '../../noc/regenerate/stored';
import { keepingWhole } from '../state/camera';
import { edit, useDocument } from '../state/document';
import { dismiss, useNotices } from '../state/notices';
import { showDialog, useScreen } from '../state/screen';
import { Modal } from '../widgets/Modal';
import { fieldsOf, formOf, lastForm, rememberForm, requestOf, subjectOf, type Form } from './generator/form';
import { Preview, Report } from './generator/Outcome';
import { Settings } from './generator/Settings';
import { networkService, openAsNew } from './service';

const TYPING_MS = 150;

const service = networkService();

interface Answer<T> {
  readonly question: unknown;
  readonly result?: T;
  readonly fault?: string;
}

/** `result` is the last that came, to be shown meanwhile. `current` is only that for the question as it stands. */
function useAnswer<T>(question: () => Promise<T>, isValid: boolean): { result?: T; current?: T; fault?: string } {
  const [answer, setAnswer] = useState<Answer<T>>();
  useEffect(() => {
    if (!isValid) return undefined;
    let isWanted = true;
    let isWorking = false;
    const ask = async (): Promise<void> => {
      isWorking = true;
      const reply = await question().then(
        (result) => ({ result }),
        (error) => ({ fault: messageOf(error) }),
      );
      isWorking = false;
      if (isWanted) setAnswer({ question, ...reply });
    };
    const timer = setTimeout(ask, TYPING_MS);
    return () => {
      isWanted = false;
      clearTimeout(timer);
      // A large network takes long, and the next question would wait behind it.
      if (isWorking) service.end();
    };
  }, [question, isValid]);
  useEffect(() => () => service.end(), []);
  const isCurrent = answer?.question === question;
  return { result: answer?.result, ...(isCurrent && { current: answer.result, fault: answer.fault }) };
}

const isValid = (form: Form): boolean => fieldsOf(form).every(({ fault }) => !fault);

/** A fault that no field shows. */
function GeneralFault({ fault, form }: { fault?: string; form?: Form }): ReactElement | null {
  if (!fault || (form && subjectOf(fault, form))) return null;
  return (
    <p className="message error" role="alert">
      {fault}
    </p>
  );
}

/** Opening tells of its errors in a notice. One that concerns this form is moved into it. */
function takeOpeningError(): string | undefined {
  const notice = useNotices.getState().notices.find(({ key }) => key === 'error');
  dismiss('error');
  return notice?.text;
}

export function GenerateDialog(): ReactElement {
  const [form, setForm] = useState(lastForm);
  const [opening, setOpening] = useState(false);
  const [failure, setFailure] = useState<{ form: Form; text?: string }>();
  const question = useCallback((): Promise<Generated> => {
    const request = requestOf(form);
    const library = request.library ?? (form.endpoint && useDocument.getState().model);
    return service.call((remote) => remote.generate({ ...request, library }));
  }, [form]);
  const { result, current, fault } = useAnswer(question, isValid(form));
  useEffect(() => {
    if (current) rememberForm(form);
  }, [current, form]);

  const create = async (event: { preventDefault(): void }): Promise<void> => {
    event.preventDefault();
    if (!current) return;
    dismiss('error');
    setOpening(true);
    const opened = await openAsNew(current.model.title ?? form.kind, current.model, 'generator');
    setOpening(false);
    // The user may have closed the form in the meantime.
    if (useScreen.getState().dialog?.kind !== 'generate') return;
    if (opened) showDialog(undefined);
    else setFailure({ form, text: takeOpeningError() });
  };
  return (
    <Modal
      title="Generate a network"
      description="It opens as a new document of ordinary modules. Yours stays under Documents."
      wide
    >
      <form className="generator" onSubmit={create}>
        <Settings form={form} fault={fault} onChange={setForm} />
        <div className="outcome">
          {result && <Preview model={result.model} />}
          {result?.notes.map((note) => (
            <p key={note} className="message warning" role="note">
              {note}
            </p>
          ))}
          <GeneralFault fault={fault} form={form} />
          <GeneralFault fault={failure?.form === form ? failure.text : undefined} />
          <div className="row last">
            <button type="button" className="button" onClick={() => setForm(formOf({ kind: form.kind }))}>
              Defaults
            </button>
            <button className="button primary" disabled={!current || opening}>
              {opening ? 'Opening…' : 'Create'}
            </button>
          </div>
        </div>
      </form>
    </Modal>
  );
}

function startIn(document: Model): { form: Form; remarks: readonly string[] } {
  const { request, remarks } = startOf(document);
  const unknown = isKind(request.kind) ? [] : [`The stored topology "${request.kind}" is unknown.`];
  return { form: formOf(request), remarks: [...unknown, ...remarks] };
}

export function RegenerateDialog(): ReactElement {
  const document = useDocument((state) => state.model);
  const [start] = useState(() => startIn(document));
  const [form, setForm] = useState(start.form);
  const [keepErrors, setKeepErrors] = useState(false);
  const question = useCallback(
    (): Promise<Regenerated> => service.call((remote) => remote.regenerate(document, requestOf(form), { keepErrors })),
    [document, form, keepErrors],
  );
  const { result, current, fault } = useAnswer(question, isValid(form));

  const apply = (event: { preventDefault(): void }): void => {
    event.preventDefault();
    if (!current) return;
    const refit = keepingWhole();
    if (!edit(() => current.model)) return;
    showDialog(undefined);
    refit();
  };
  const isFaulty = result && result.lost.length + result.errors.length > 0;
  return (
    <Modal title="Regenerate the network" description="It keeps your edits where it can. Undo takes it all back." wide>
      <form className="generator" onSubmit={apply}>
        <Settings form={form} fault={fault} onChange={setForm} />
        <div className="outcome">
          {result && <Preview model={result.model} />}
          {result && <Report result={{ ...result, notes: [...start.remarks, ...result.notes] }} />}
          <GeneralFault fault={fault} form={form} />
          <div className="row last">
            {(keepErrors || result?.hasCulprits) && (
              <label className="check">
                <input type="checkbox" checked={keepErrors} onChange={({ target }) => setKeepErrors(target.checked)} />
                Keep edits that cause errors
              </label>
            )}
            <button className="button primary" disabled={!current}>
              {isFaulty ? 'Regenerate anyway' : 'Regenerate'}
            </button>
          </div>
        </div>
      </form>
    </Modal>
  );
}
