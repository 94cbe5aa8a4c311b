// The fields of the generator's dialog, in groups.
import { useId, useState, type ReactElement } from 'react';
import { openModel } from '../../../file/open';
import { messageOf } from '../../../model/errors';
import type { Model } from '../../../model/model';
import { classSettings, onlyEndpointOf, possibleEndpoints } from '../../../noc/generate/ownEndpoint';
import { KINDS, type Kind } from '../../../noc/generate/settings';
import { decodeText } from '../../../text/decode';
import { askForFiles, bytesOf } from '../../files/gather';
import { useDocument } from '../../state/document';
import { reportError } from '../../state/notices';
import { defaultOf, fieldsOf, FILES, filesOf, GROUPS, subjectOf, type Form, type Group } from './form';

interface Props {
  readonly form: Form;
  /** What the generator has against it. */
  readonly fault?: string;
  onChange(form: Form): void;
}

interface ControlProps {
  readonly label: string;
  readonly help?: string;
  readonly options?: readonly string[];
  readonly value: string | number;
  /** The id of the message that says what is wrong with it. */
  readonly faultId?: string;
  onChange(value: string): void;
}

const BUILT_IN = 'built in';
const FROM_FILE = 'from a file…';
/** Longer choices need two columns. */
const MAX_NARROW_OPTION = 12;

function Control({ label, help, options, value, faultId, onChange }: ControlProps): ReactElement {
  const control = {
    id: useId(),
    value,
    'aria-invalid': faultId !== undefined,
    'aria-describedby': faultId,
    onChange: ({ target }: { target: { value: string } }) => onChange(target.value),
  };
  const isWide = options?.some((option) => option.length > MAX_NARROW_OPTION);
  return (
    <div className={isWide ? 'field double' : 'field'} title={help}>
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

function TextFile({ label, value, faultId, onChange }: ControlProps): ReactElement {
  const id = useId();
  const read = async (file?: File): Promise<void> => {
    if (file) onChange(decodeText(await bytesOf(file)));
  };
  return (
    <div className="field whole">
      <label htmlFor={id}>{label}</label>
      <textarea
        id={id}
        spellCheck={false}
        value={value}
        aria-invalid={faultId !== undefined}
        aria-describedby={faultId}
        onChange={({ target }) => onChange(target.value)}
      />
      <input
        type="file"
        aria-label="Read it from a file"
        onChange={({ target }) => read(target.files?.[0]).catch(reportError)}
      />
    </div>
  );
}

function EndpointChoice({
  form,
  faultId,
  onChange,
  onFault,
}: Props & { faultId?: string; onFault(fault?: string): void }): ReactElement {
  const document = useDocument((state) => state.model);
  const [file, setFile] = useState<{ name: string; model: Model }>();
  const choices = new Map<string, Form['endpoint']>([[BUILT_IN, undefined]]);
  for (const module of possibleEndpoints(document)) choices.set(`${module}, of this document`, { module });
  // One that has lost a port still shows, with the error that says so.
  if (form.endpoint && !form.endpoint.file) choices.set(`${form.endpoint.module}, of this document`, form.endpoint);
  for (const module of file ? possibleEndpoints(file.model) : [])
    choices.set(`${module}, of ${file?.name}`, { module, file: file?.model });

  const take = (endpoint: Form['endpoint']): void => {
    const classes = endpoint && classSettings(endpoint.file ?? document, endpoint.module);
    onChange({ ...form, endpoint, values: { ...form.values, 'class-count': '1', ...classes } });
  };
  const takeFile = async (): Promise<void> => {
    const chosen = (await askForFiles()).at(0);
    if (!chosen) return;
    const { model } = openModel(chosen.name, await bytesOf(chosen));
    const names = possibleEndpoints(model);
    const module = names.length > 1 ? names[0] : onlyEndpointOf(model);
    setFile({ name: chosen.name, model });
    take({ module, file: model });
  };
  const choose = (label: string): void => {
    onFault(undefined);
    if (label === FROM_FILE) takeFile().catch((error) => onFault(messageOf(error)));
    else take(choices.get(label));
  };
  const isChosen = (choice: Form['endpoint']): boolean =>
    choice?.module === form.endpoint?.module && choice?.file === form.endpoint?.file;
  return (
    <Control
      label="Module"
      help="What stands at each terminal. Your own module needs an output tx and an input rx."
      options={[...choices.keys(), FROM_FILE]}
      value={[...choices].find(([, choice]) => isChosen(choice))?.[0] ?? BUILT_IN}
      faultId={faultId}
      onChange={choose}
    />
  );
}

export function Settings({ form, fault, onChange }: Props): ReactElement {
  const id = useId();
  const [fileFault, setFileFault] = useState<string>();
  const fields = fieldsOf(form);
  const faults = new Map(fields.flatMap((field) => (field.fault ? [[field.name, field.fault]] : [])));
  const subject = fault && subjectOf(fault, form);
  if (subject && faults.size === 0) faults.set(subject, fault);
  if (fileFault) faults.set('module', fileFault);
  const faultId = (name: string): string | undefined => (faults.has(name) ? id + name : undefined);

  const fieldset = (group: Group): ReactElement => {
    const own = fields.filter((field) => field.group === group);
    const files = filesOf(form).filter((name) => FILES[name].group === group);
    const hasModule = group === 'Endpoints and traffic';
    const names = [...(hasModule ? ['module'] : []), ...own.map(({ name }) => name), ...files];
    return (
      <fieldset key={group}>
        <legend>{group}</legend>
        {group === 'Shape' && (
          <Control
            label="Topology"
            options={KINDS}
            value={form.kind}
            onChange={(kind) => onChange({ ...form, kind: kind as Kind })}
          />
        )}
        {hasModule && (
          <EndpointChoice form={form} faultId={faultId('module')} onChange={onChange} onFault={setFileFault} />
        )}
        {own.map((field) => (
          <Control
            key={field.name}
            label={field.setting.label}
            help={field.setting.help}
            options={field.setting.options}
            value={field.value ?? defaultOf(field, form)}
            faultId={faultId(field.name)}
            onChange={(value) => onChange({ ...form, values: { ...form.values, [field.name]: value } })}
          />
        ))}
        {files.map((name) => (
          <TextFile
            key={name}
            label={FILES[name].label}
            value={form.files[name]}
            faultId={faultId(name)}
            onChange={(text) => onChange({ ...form, files: { ...form.files, [name]: text } })}
          />
        ))}
        {names.filter(faultId).map((name) => (
          <p key={name} id={faultId(name)} className="message error whole" role="alert">
            {faults.get(name)}
          </p>
        ))}
      </fieldset>
    );
  };
  return <div className="settings">{GROUPS.map(fieldset)}</div>;
}
