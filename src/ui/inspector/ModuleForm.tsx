import { Plus, X } from 'lucide-react';
import type { ReactElement } from 'react';
import { patch, withModule } from '../../edit/change';
import { renameModule } from '../../edit/modules';
import { removeParam, renameParam, setParam } from '../../edit/parameters';
import { parseInteger } from '../../edit/values';
import { freshName } from '../../model/names';
import { ClocksForm } from '../clocks/ClocksForm';
import { ScenarioForm } from '../debug/ScenarioForm';
import { ConstantsForm } from '../declarations/ConstantsForm';
import { MODULES } from '../editing/modules';
import { Section, TextField } from '../fields/fields';
import { FILE } from '../files/commands';
import { importNotesOf } from '../../model/importNotes';
import { PropertiesForm } from '../properties/forms';
import { currentModule, edit, useDocument } from '../state/document';
import { addAndFocus } from '../state/focus';
import { useRun } from '../state/run';
import { showDialog } from '../state/screen';
import { CommandButton } from '../widgets/CommandButton';
import { IconButton } from '../widgets/IconButton';

/** With nothing selected: the module on show and, at the top, the document. */
export function ModuleForm(): ReactElement {
  const { name, description = '', params = {} } = useDocument(currentModule);
  const model = useDocument((state) => state.model);
  const actual = useRun((run) => run.facts?.params);
  const overridden = Object.entries(params).filter(
    ([param, value]) => actual?.has(param) && Number(actual.get(param)) !== value,
  );
  const addParam = (): void => {
    edit((now) => setParam(now, name, freshName('k', new Set(Object.keys(params))), 2));
  };
  const atTop = name === model.top;
  const about = atTop ? (model.description ?? '') : description;
  const nameField = (
    <TextField
      label={atTop ? 'Top module' : 'Name'}
      value={name}
      edit={(text) => (now) => renameModule(now, name, text)}
    />
  );
  return (
    <>
      <h2>{atTop ? 'Document' : 'Module'}</h2>
      {atTop && (
        <TextField
          live
          label="Title"
          value={model.title ?? ''}
          edit={(text) => (now) => patch(now, { title: text || undefined })}
        />
      )}
      {!atTop && nameField}
      <div className="prose" data-text={about}>
        <TextField
          live
          multiline
          bare
          placeholder="Add a description"
          label="Description"
          value={about}
          edit={(text) => (now) =>
            atTop
              ? patch(now, { description: text || undefined })
              : withModule(now, name, () => ({ description: text || undefined }))
          }
        />
      </div>
      {atTop && model.generator && <CommandButton command={FILE.regenerate} />}
      {atTop && importNotesOf(model).length > 0 && (
        <button className="button" onClick={() => showDialog({ kind: 'notes' })}>
          Import notes
        </button>
      )}
      <Section title="Parameters">
        {Object.entries(params).map(([param, value], k) => (
          <div key={k} className="row top">
            <TextField
              bare
              label={`Name of parameter ${k + 1}`}
              value={param}
              edit={(text) => (now) => renameParam(now, name, param, text)}
            />
            <TextField
              bare
              live
              label={`Value of ${param}`}
              value={String(value)}
              edit={(text) => (now) => setParam(now, name, param, parseInteger(text))}
            />
            <IconButton
              icon={X}
              label={`Remove ${param}`}
              onClick={() => edit((now) => removeParam(now, name, param))}
            />
          </div>
        ))}
        {!atTop && Object.keys(params).length > 0 && (
          <p className="muted">
            These are defaults, which an instance's arguments override.
            {overridden.map(([param]) => ` Here ${param} is ${actual?.get(param)}.`)}
          </p>
        )}
        <button className="button" onClick={({ currentTarget }) => addAndFocus(currentTarget, addParam)}>
          <Plus aria-hidden /> Add a parameter
        </button>
      </Section>
      <Section title="Constants">
        <ConstantsForm />
      </Section>
      {atTop && nameField}
      <PropertiesForm />
      {atTop && <ClocksForm />}
      {atTop && <ScenarioForm />}
      {!atTop && (
        <div className="actions">
          <CommandButton command={MODULES.copy} />
          <CommandButton command={MODULES.makeTop} />
          <CommandButton command={MODULES.remove} />
        </div>
      )}
    </>
  );
}
