import { ArrowLeft, Plus, X } from 'lucide-react';
import type { ReactElement } from 'react';
import { EditError } from '../../edit/change';
import { shiftItem } from '../../edit/declarations/records';
import {
  addField,
  removeType,
  renameType,
  setField,
  shiftField,
  shiftType,
  usesOfType,
  withLabels,
} from '../../edit/declarations/types';
import { removeField, removeLabel, renameField, renameLabel } from '../../edit/declarations/vocabulary';
import { parseCount } from '../../edit/values';
import type { DeclaredField, DeclaredType } from '../../model/model';
import { freshName } from '../../model/names';
import { SelectField, TextField } from '../fields/fields';
import { edit, useDocument, type Change } from '../state/document';
import { IconButton } from '../widgets/IconButton';
import { formOf, FORMS, inForm, type Form } from './fieldForms';
import { AddButton, Problems, remarked, Row, UsedBy } from './parts';

interface FieldProps {
  readonly type: string;
  readonly name: string;
  readonly field: DeclaredField;
}

function Labels({ type, name, field: { labels = [] } }: FieldProps): ReactElement {
  const change = (changed: readonly string[]): boolean => edit((model) => withLabels(model, type, name, () => changed));
  return (
    <div className="labels">
      {labels.map((label, k) => (
        <div key={k} className="row top">
          <TextField
            bare
            label={`Label ${k + 1} of ${name}`}
            value={label}
            edit={(text) => remarked((model) => renameLabel(model, type, name, label, text))}
          />
          <IconButton
            icon={ArrowLeft}
            label={`List ${label} earlier`}
            disabled={k === 0}
            onClick={() => change(shiftItem(labels, k, -1))}
          />
          <IconButton
            icon={X}
            label={`Remove ${label}`}
            onClick={() => edit(remarked((model) => removeLabel(model, type, name, label)))}
          />
        </div>
      ))}
      <IconButton
        icon={Plus}
        label={`Add a label to ${name}`}
        onClick={() => change([...labels, freshName('label', new Set(labels))])}
      />
    </div>
  );
}

function Bound({ type, name, field }: FieldProps): ReactElement {
  const form = formOf(field);
  const setBound =
    (text: string): Change =>
    (model) => {
      const count = parseCount(text);
      if (count === undefined) throw new EditError('Type a number, or a formula over the constants.');
      return setField(model, type, name, { [form]: count });
    };
  return (
    <TextField
      bare
      live
      label={`${form === 'bits' ? 'Bits' : 'Largest value'} of ${name}`}
      help="A number, or a formula over the constants, such as N-1."
      value={String(field[form] ?? '')}
      edit={setBound}
    />
  );
}

export function TypeForm({
  name: type,
  fields,
  position,
}: {
  name: string;
  fields: DeclaredType;
  position: number;
}): ReactElement {
  const model = useDocument((state) => state.model);
  const entries = Object.entries(fields);
  return (
    <section className="declaration" aria-label={`Type ${type}`}>
      <Row
        name={type}
        position={position}
        count={Object.keys(model.types ?? {}).length}
        shift={(by) => (now) => shiftType(now, type, by)}
        remove={(now) => removeType(now, type)}
      >
        <TextField
          bare
          label={`Name of type ${position + 1}`}
          value={type}
          edit={(text) => (now) => renameType(now, type, text)}
        />
      </Row>
      {entries.map(([name, field], k) => (
        <div key={k} className="item">
          <Row
            name={name}
            position={k}
            count={entries.length}
            shift={(by) => (now) => shiftField(now, type, name, by)}
            remove={remarked((now) => removeField(now, type, name))}
          >
            <TextField
              bare
              label={`Name of field ${k + 1}`}
              value={name}
              edit={(text) => remarked((now) => renameField(now, type, name, text))}
            />
            <SelectField
              bare
              label={`Form of ${name}`}
              value={formOf(field)}
              options={FORMS}
              edit={(form) => (now) => setField(now, type, name, inForm(field, form as Form))}
            />
            {field.labels ? <span className="field" /> : <Bound {...{ type, name, field }} />}
          </Row>
          {field.labels && <Labels {...{ type, name, field }} />}
          <Problems declaration={`types.${type}`} item={k} />
        </div>
      ))}
      <div className="row top foot">
        <AddButton label="Add a field" change={(now) => addField(now, type)} />
        <UsedBy uses={usesOfType(model, type)} />
      </div>
    </section>
  );
}
