// The controls that the inspector's forms are made of.
import { useCallback, useId, useRef, type ComponentProps, type ReactElement, type ReactNode } from 'react';
import { isError, type Problem } from '../../compile/problems';
import type { PacketType } from '../../packets/type';
import { edit, type Change } from '../state/document';
import { onDemand } from '../widgets/onDemand';
import type { Offer, Offers } from './completion';
import { useDraft, type Binding, type Draft } from './draft';

const ExpressionEditor = onDemand(
  'The expression editor',
  async () => (await import('./ExpressionEditor')).ExpressionEditor,
);

interface Labelled {
  readonly label: string;
  readonly help?: string;
  /** For a control in a row, whose label is only read out. */
  readonly bare?: boolean;
  readonly problem?: Problem;
  readonly placeholder?: string;
}

/** What an expression can refer to. */
export interface Scope {
  readonly inputs: readonly (PacketType | undefined)[];
  /** With constants and indices. A plain name is a parameter's. */
  readonly params: readonly (string | Offer)[];
  /** For a text with names of its own: what may be typed after `before`. */
  offers?(before: string): Offers;
}

function Field({
  id,
  label,
  help,
  bare,
  problem,
  fault,
  children,
}: Labelled & { id: string; fault?: string; children: ReactNode }): ReactElement {
  const message = fault ?? problem?.message;
  return (
    <div className="field" title={help}>
      <label htmlFor={id} className={bare ? 'unseen' : undefined}>
        {label}
      </label>
      {children}
      {message && (
        <p id={`${id}-message`} className={`message ${fault ? 'error' : problem?.severity}`}>
          {message}
        </p>
      )}
    </div>
  );
}

function controlProps(
  id: string,
  draft: Draft,
  { problem, placeholder }: Labelled,
  multiline?: boolean,
): ComponentProps<'input'> & ComponentProps<'textarea'> {
  const props = {
    id,
    placeholder,
    value: draft.text,
    spellCheck: false,
    autoComplete: 'off',
    'aria-invalid': draft.fault !== undefined || (problem !== undefined && isError(problem)),
    'aria-describedby': (draft.fault ?? problem) ? `${id}-message` : undefined,
    'data-draft': draft.pending || undefined,
    onChange: ({ target }: { target: { value: string } }) => draft.type(target.value),
    onBlur: draft.commit,
    onKeyDown(event: { key: string; preventDefault(): void }) {
      if (event.key === 'Enter' && !multiline) draft.commit();
      if (event.key !== 'Escape' || !draft.pending) return;
      event.preventDefault();
      draft.revert();
    },
  };
  return props;
}

export function TextField(props: Labelled & Binding & { multiline?: boolean; numeric?: boolean }): ReactElement {
  const id = useId();
  // Spaces around a name cannot be seen, and would make it another name.
  const draft = useDraft({ ...props, edit: (text) => props.edit(props.multiline ? text : text.trim()) });
  const control = controlProps(id, draft, props, props.multiline);
  return (
    <Field {...props} id={id} fault={draft.fault}>
      {props.multiline ? <textarea {...control} /> : <input {...control} type={props.numeric ? 'number' : 'text'} />}
    </Field>
  );
}

export function ExpressionField(props: Labelled & Binding & { scope: Scope }): ReactElement {
  const id = useId();
  const draft = useDraft({ live: true, ...props });
  // A plain input stands in while the editor loads. If it has the keyboard then, the editor takes that over.
  const handOver = useRef<'end' | 'all'>(undefined);
  const standIn = useCallback(
    (input: HTMLInputElement) => () => {
      const cursor = input.selectionStart === 0 && input.selectionEnd === input.value.length ? 'all' : 'end';
      handOver.current = document.activeElement === input ? cursor : undefined;
    },
    [],
  );
  const { label, problem, placeholder, scope } = props;
  const control = controlProps(id, draft, props);
  const span = draft.pending ? undefined : problem?.place.span;
  return (
    <Field {...props} id={id} fault={draft.fault}>
      <ExpressionEditor
        fallback={<input {...control} ref={standIn} className="code" />}
        {...{ id, label, draft, span, placeholder, scope, handOver }}
        invalid={control['aria-invalid'] === true}
      />
    </Field>
  );
}

/** A number or a formula. It completes names where there are constants or indices to offer. */
export function CountField(props: Labelled & Binding & { names: readonly Offer[] }): ReactElement {
  const isPlain = props.names.every(({ detail }) => detail === 'parameter');
  return isPlain ? (
    <TextField live {...props} />
  ) : (
    <ExpressionField {...props} scope={{ inputs: [], params: props.names }} />
  );
}

interface Choosing {
  readonly value: string;
  readonly options: readonly (string | readonly [value: string, text: string])[];
  edit(value: string): Change;
}

export function SelectField(props: Labelled & Choosing): ReactElement {
  const id = useId();
  const options = props.options.map((option) => (typeof option === 'string' ? [option, option] : option));
  if (!options.some(([value]) => value === props.value))
    options.unshift([props.value, props.value || (props.placeholder ?? '')]);
  return (
    <Field {...props} id={id}>
      <select id={id} value={props.value} onChange={({ target }) => edit(props.edit(target.value))}>
        {options.map(([value, text]) => (
          <option key={value} value={value}>
            {text}
          </option>
        ))}
      </select>
    </Field>
  );
}

/** An undefined value is a mixed one. */
export function CheckField({
  label,
  help,
  value,
  edit: change,
}: Labelled & { value?: boolean; edit(value: boolean): Change }): ReactElement {
  return (
    <label className="check" title={help}>
      <input
        type="checkbox"
        checked={value ?? false}
        ref={(input) => {
          if (input) input.indeterminate = value === undefined;
        }}
        onChange={({ target }) => edit(change(target.checked))}
      />
      {label}
    </label>
  );
}

export function Section({ title, children }: { title: string; children: ReactNode }): ReactElement {
  return (
    <div className="section">
      <h3>{title}</h3>
      {children}
    </div>
  );
}
