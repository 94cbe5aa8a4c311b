import { useId, useState, type FormEvent, type ReactElement } from 'react';
import { defaultScope, shifted } from '../../edit/arrays/algebra';
import { checkFormula } from '../../edit/arrays/rangeEdits';
import { freeIndexFor, repeat } from '../../edit/arrays/repeat';
import { EditError } from '../../edit/change';
import { addConstant, freeConstantName } from '../../edit/declarations/constants';
import { namesInText } from '../../edit/formulas';
import { indicesOf, type Range } from '../../edit/ranges';
import { parseInteger } from '../../edit/values';
import { applyEdit, currentModule, useDocument } from '../state/document';
import { selectedNodes } from '../state/navigation';
import { showDialog } from '../state/screen';
import { Modal } from '../widgets/Modal';

const USUAL_SIZE = '4';

/** Reads a count such as `N`, or a range such as `1..N`. */
function rangeOf(index: string, text: string): Range {
  const bounds = /^\[?(.+?)\.\.(.+?)\]?$/.exec(text);
  return bounds
    ? { index, first: bounds[1].trim(), last: bounds[2].trim() }
    : { index, first: '0', last: shifted(text, -1) };
}

/** The constant that other arrays here count by, unless the selection already does. Else a new one. */
function suggestedCount(): string {
  const { model } = useDocument.getState();
  const readBy = (nodes: readonly { for?: string }[]): string[] => nodes.flatMap((node) => namesInText(node.for ?? ''));
  const own = readBy(selectedNodes());
  const isFree = (name: string): boolean => Object.hasOwn(model.constants ?? {}, name) && !own.includes(name);
  return readBy(currentModule().nodes).find(isFree) ?? freeConstantName(model);
}

export function RepeatDialog(): ReactElement {
  const { model, location, selection } = useDocument.getState();
  const listId = useId();
  const [index, setIndex] = useState(() => freeIndexFor(model, location.module, selection));
  const [count, setCount] = useState(suggestedCount);
  const [values, setValues] = useState<ReadonlyMap<string, string>>(new Map());
  const [fault, setFault] = useState<string>();

  const scope = [...defaultScope(model, currentModule()).keys()];
  const known = [...scope, ...selectedNodes().flatMap(indicesOf)];
  const range = rangeOf(index.trim(), count.trim());
  const unknown = [...new Set([range.first, range.last].flatMap(namesInText))].filter((name) => !known.includes(name));
  const valueOf = (name: string): string => values.get(name) ?? USUAL_SIZE;

  const submit = (event: FormEvent): void => {
    event.preventDefault();
    try {
      if (!count.includes('..')) checkFormula(count);
      applyEdit((now, module, chosen) => {
        const declared = unknown.reduce((result, name) => addConstant(result, name, parseInteger(valueOf(name))), now);
        return repeat(declared, module, chosen, range);
      });
      showDialog(undefined);
    } catch (error) {
      if (!(error instanceof EditError)) throw error;
      setFault(error.message);
    }
  };
  return (
    <Modal
      title="Repeat"
      description="The selection becomes an array. Its properties can read the index, as they would a parameter."
    >
      <form className="form" onSubmit={submit} onChange={() => setFault(undefined)}>
        <label>
          Index
          <input required spellCheck={false} value={index} onChange={({ target }) => setIndex(target.value)} />
        </label>
        <label>
          Count or range
          <input
            required
            spellCheck={false}
            list={listId}
            placeholder="8, N or 1..N"
            value={count}
            onChange={({ target }) => setCount(target.value)}
          />
        </label>
        <datalist id={listId}>
          {scope.map((name) => (
            <option key={name} value={name} />
          ))}
        </datalist>
        {unknown.map((name) => (
          <label key={name}>
            New constant {name}
            <input
              type="number"
              required
              value={valueOf(name)}
              onChange={({ target }) => setValues(new Map(values).set(name, target.value))}
            />
          </label>
        ))}
        <p className="muted">
          One copy for each <code>{`${range.index} in [${range.first}..${range.last}]`}</code>
        </p>
        {fault && (
          <p role="alert" className="message error">
            {fault}
          </p>
        )}
        <button className="button primary">Repeat</button>
      </form>
    </Modal>
  );
}
