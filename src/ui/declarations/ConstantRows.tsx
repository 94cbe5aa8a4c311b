import { X } from 'lucide-react';
import type { ReactElement } from 'react';
import {
  addConstant,
  freeConstantName,
  removeConstant,
  renameConstant,
  setConstant,
} from '../../edit/declarations/constants';
import { parseInteger } from '../../edit/values';
import type { Model } from '../../model/model';
import { TextField } from '../fields/fields';
import { edit, useDocument } from '../state/document';
import { useRun } from '../state/run';
import { IconButton } from '../widgets/IconButton';

/** A constant's name and value, as two fields of a row. */
export function ConstantFields({
  name,
  value,
  position,
}: {
  name: string;
  value: number;
  position: number;
}): ReactElement {
  const problem = useRun((run) => run.problems.find(({ place }) => place.property === `constants.${name}`));
  return (
    <>
      <TextField
        bare
        label={`Name of constant ${position + 1}`}
        value={name}
        problem={problem}
        edit={(text) => (model) => renameConstant(model, name, text)}
      />
      <TextField
        bare
        live
        label={`Value of ${name}`}
        value={String(value)}
        edit={(text) => (model) => setConstant(model, name, parseInteger(text))}
      />
    </>
  );
}

export function withNewConstant(model: Model): Model {
  return addConstant(model, freeConstantName(model), 4);
}

export function ConstantRows(): ReactElement {
  const constants = useDocument((state) => state.model.constants);
  return (
    <>
      {Object.entries(constants ?? {}).map(([name, value], k) => (
        <div key={k} className="row top">
          <ConstantFields name={name} value={value} position={k} />
          <IconButton icon={X} label={`Remove ${name}`} onClick={() => edit((model) => removeConstant(model, name))} />
        </div>
      ))}
    </>
  );
}
