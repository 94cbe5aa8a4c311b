// What the forms of constants, types and bundles are made of.
import { ArrowDown, ArrowUp, Plus, X } from 'lucide-react';
import { useState, type ReactElement, type ReactNode } from 'react';
import type { Problem } from '../../compile/problems';
import { EditError } from '../../edit/change';
import { distinctUses, type Remarked, type Use } from '../../edit/declarations/uses';
import type { Model } from '../../model/model';
import { plural } from '../../model/names';
import { applyEdit, edit, useDocument, type Change } from '../state/document';
import { addAndFocus } from '../state/focus';
import { locate } from '../state/location';
import { goToPlace } from '../state/navigation';
import { useRun } from '../state/run';
import { showDialog } from '../state/screen';
import { IconButton } from '../widgets/IconButton';

const MAX_USES_LISTED = 12;

export function remarked(change: (model: Model) => Remarked): Change {
  return (model, _, selection) => ({ ...change(model), selection });
}

interface RowProps {
  readonly name: string;
  readonly position: number;
  readonly count: number;
  shift(by: 1 | -1): Change;
  readonly remove: Change;
  readonly children: ReactNode;
}

/** One line of a list, with the buttons that move and delete it. Why it cannot be deleted stands below it. */
export function Row({ name, position, count, shift, remove, children }: RowProps): ReactElement {
  const model = useDocument((state) => state.model);
  const [refusal, setRefusal] = useState<{ model: Model; text: string }>();
  const attemptRemoval = (): void => {
    try {
      applyEdit(remove);
    } catch (error) {
      if (!(error instanceof EditError)) throw error;
      setRefusal({ model, text: error.message });
    }
  };
  return (
    <div>
      <div className="row top">
        {children}
        <IconButton
          icon={ArrowUp}
          label={`Move ${name} up`}
          disabled={position === 0}
          onClick={() => edit(shift(-1))}
        />
        <IconButton
          icon={ArrowDown}
          label={`Move ${name} down`}
          disabled={position === count - 1}
          onClick={() => edit(shift(1))}
        />
        <IconButton icon={X} label={`Remove ${name}`} onClick={attemptRemoval} />
      </div>
      {refusal?.model === model && (
        <p role="alert" className="message error">
          {refusal.text}
        </p>
      )}
    </div>
  );
}

export function AddButton({ label, change }: { label: string; change: Change }): ReactElement {
  return (
    <button
      className="button quiet add"
      onClick={({ currentTarget }) => addAndFocus(currentTarget, () => edit(change))}
    >
      <Plus aria-hidden /> {label}
    </button>
  );
}

/** The problems of a declaration, which is named as in `types.flit`, or of one of its items. */
export function Problems({ declaration, item }: { declaration: string; item?: number }): ReactElement[] {
  const problems = useRun((run) => run.problems);
  const isHere = ({ place }: Problem): boolean => place.property === declaration && place.item === item;
  return problems.filter(isHere).map(({ severity, message }) => (
    <p key={message} className={`message ${severity}`}>
      {message}
    </p>
  ));
}

function UseLink({ use: { label, module, node, channel } }: { use: Use }): ReactElement {
  if (module === undefined) return <span>{label}</span>;
  const show = (): void => {
    showDialog(undefined);
    goToPlace({ ...locate(useDocument.getState().model, module), node, channel });
  };
  return (
    <button className="link" onClick={show}>
      {label}
    </button>
  );
}

export function UsedBy({ uses }: { uses: readonly Use[] }): ReactElement {
  const distinct = distinctUses(uses);
  if (distinct.length === 0) return <p className="uses muted">Nothing uses it.</p>;
  return (
    <details className="uses muted">
      <summary>Used in {plural(distinct.length, 'place')}</summary>
      <ul>
        {distinct.slice(0, MAX_USES_LISTED).map((use) => (
          <li key={use.label}>
            <UseLink use={use} />
          </li>
        ))}
        {distinct.length > MAX_USES_LISTED && <li>{plural(distinct.length - MAX_USES_LISTED, 'other')}</li>}
      </ul>
    </details>
  );
}
