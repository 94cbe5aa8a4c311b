// A machine's ports, states and variables in the inspector.
import { Plus } from 'lucide-react';
import type { ReactElement, ReactNode } from 'react';
import type { Problem } from '../../compile/problems';
import { EditError } from '../../edit/change';
import type { NameList } from '../../edit/machines/cells';
import type { MachineAt } from '../../edit/machines/machine';
import { addName, NOUNS, removeName, renameName, shiftName } from '../../edit/machines/names';
import * as variables from '../../edit/machines/variables';
import { parseCount } from '../../edit/values';
import { drawnMachine, type MachineVariable } from '../../model/machine';
import type { ModelNode } from '../../model/model';
import { formOf, FORMS, inForm, type Form } from '../declarations/fieldForms';
import { AddButton, remarked, Row } from '../declarations/parts';
import { SelectField, TextField } from '../fields/fields';
import { edit, type Change } from '../state/document';
import { addAndFocus } from '../state/focus';
import { IconButton } from '../widgets/IconButton';
import { useMachineAt, useMachineProblems } from './subject';

const LISTS = {
  inputs: { title: 'Inputs', add: 'Add an input' },
  outputs: { title: 'Outputs', add: 'Add an output' },
  states: { title: 'States', add: 'Add a state' },
};

function Messages({ problems }: { problems: readonly Problem[] }): ReactElement[] {
  return [...new Map(problems.map(({ message, severity }) => [message, severity]))].map(([message, severity]) => (
    <p key={message} className={`message ${severity}`}>
      {message}
    </p>
  ));
}

interface ListProps {
  readonly title: string;
  readonly note?: string;
  readonly add: string;
  readonly change: Change;
  readonly children: ReactNode;
}

function List({ title, note, add, change, children }: ListProps): ReactElement {
  return (
    <div className="section machine-list" role="group" aria-label={title}>
      <div className="row">
        <h3>{title}</h3>
        <span className="muted">{note}</span>
        <IconButton
          icon={Plus}
          label={add}
          onClick={({ currentTarget }) => addAndFocus(currentTarget, () => edit(change))}
        />
      </div>
      {children}
    </div>
  );
}

function Names({ node, list }: { node: ModelNode; list: NameList }): ReactElement {
  const at = useMachineAt(node);
  const names = drawnMachine(node)[list];
  const problems = useMachineProblems(node, list);
  const note = list === 'states' ? 'It starts in the first.' : undefined;
  return (
    <List {...LISTS[list]} note={note} change={(model) => addName(model, at, list)}>
      {names.map((name, k) => (
        <Row
          key={k}
          name={`the ${NOUNS[list]} ${name}`}
          position={k}
          count={names.length}
          shift={(by) => remarked((model) => shiftName(model, at, list, k, by))}
          remove={remarked((model) => removeName(model, at, list, name))}
        >
          <TextField
            bare
            label={`Name of ${NOUNS[list]} ${k + 1}`}
            value={name}
            edit={(text) => remarked((model) => renameName(model, at, list, name, text))}
          />
        </Row>
      ))}
      <Messages problems={problems} />
    </List>
  );
}

interface VariableProps {
  readonly at: MachineAt;
  readonly name: string;
  readonly variable: MachineVariable;
}

function Labels({ at, name, variable: { labels = [] } }: VariableProps): ReactElement {
  return (
    <>
      {labels.map((label, k) => (
        <Row
          key={k}
          name={`the label ${label}`}
          position={k}
          count={labels.length}
          shift={(by) => (model) => variables.shiftVariableLabel(model, at, name, k, by)}
          remove={remarked((model) => variables.removeVariableLabel(model, at, name, label))}
        >
          <TextField
            bare
            label={`Label ${k + 1} of ${name}`}
            value={label}
            edit={(text) => remarked((model) => variables.renameVariableLabel(model, at, name, label, text))}
          />
        </Row>
      ))}
      <AddButton label="Add a label" change={(model) => variables.addVariableLabel(model, at, name)} />
    </>
  );
}

/** What a variable can hold, and what it starts as. */
function Values({ at, name, variable }: VariableProps): ReactElement {
  const form = formOf(variable);
  const { labels, init } = variable;
  const setBound = (text: string): Change => {
    const count = parseCount(text);
    if (count === undefined) throw new EditError('Type a number, or a formula such as N-1.');
    return remarked((model) => variables.setVariableForm(model, at, name, { [form]: count }));
  };
  const start = { bare: true, label: `First value of ${name}`, help: 'The value that it starts with.' };
  return (
    <div className="nested">
      <div className="row top values">
        <SelectField
          bare
          label={`Form of ${name}`}
          value={form}
          options={FORMS}
          edit={(to) => remarked((model) => variables.setVariableForm(model, at, name, inForm(variable, to as Form)))}
        />
        {!labels && (
          <TextField
            bare
            label={`${form === 'bits' ? 'Bits' : 'Largest value'} of ${name}`}
            value={String(variable[form] ?? '')}
            edit={setBound}
          />
        )}
        <span className="muted" aria-hidden>
          init
        </span>
        {labels ? (
          <SelectField
            {...start}
            value={String(init ?? labels[0])}
            options={labels}
            edit={(to) => (model) => variables.setInit(model, at, name, to)}
          />
        ) : (
          <TextField
            {...start}
            value={String(init ?? '')}
            placeholder="0"
            edit={(text) => (model) => variables.setInit(model, at, name, parseCount(text))}
          />
        )}
      </div>
      {labels && <Labels {...{ at, name, variable }} />}
    </div>
  );
}

function Variables({ node }: { node: ModelNode }): ReactElement {
  const at = useMachineAt(node);
  const entries = Object.entries(drawnMachine(node).vars);
  const problems = useMachineProblems(node, 'vars');
  return (
    <List title="Variables" add="Add a variable" change={(model) => variables.addVariable(model, at)}>
      {entries.map(([name, variable], k) => (
        <div key={k} className="variable">
          <Row
            name={`the variable ${name}`}
            position={k}
            count={entries.length}
            shift={(by) => (model) => variables.shiftVariable(model, at, name, by)}
            remove={(model) => variables.removeVariable(model, at, name)}
          >
            <TextField
              bare
              label={`Name of variable ${k + 1}`}
              value={name}
              edit={(text) => remarked((model) => variables.renameVariable(model, at, name, text))}
            />
          </Row>
          <Values {...{ at, name, variable }} />
          <Messages problems={problems.filter(({ place }) => (place.item ?? 0) === k)} />
        </div>
      ))}
    </List>
  );
}

export function MachineFields({ node }: { node: ModelNode }): ReactElement {
  return (
    <>
      <Names node={node} list="inputs" />
      <Names node={node} list="outputs" />
      <Names node={node} list="states" />
      <Variables node={node} />
    </>
  );
}
