// The ranges and the condition of a node, a channel or an assertion.
import { Plus, X } from 'lucide-react';
import type { ReactElement } from 'react';
import type { Problem } from '../../compile/problems';
import type { Substitution } from '../../edit/arrays/indices';
import { withChangedRange, withNewRange, withoutRange } from '../../edit/arrays/rangeEdits';
import { patch } from '../../edit/change';
import { readRanges, type Range } from '../../edit/ranges';
import type { Repeatable } from '../../model/model';
import { edit, type Change } from '../state/document';
import { IconButton } from '../widgets/IconButton';
import type { Offer } from './completion';
import { ExpressionField, TextField } from './fields';

interface RowsProps {
  readonly item: Repeatable;
  readonly names: readonly Offer[];
  readonly problem?: Problem;
  setRange(position: number, range: Range): Change;
  /** For a `for` that does not parse, which can only be shown as text. */
  setText(text: string): Change;
  removeRange?(position: number): Change;
}

export function RangeRows({ item, names, problem, setRange, setText, removeRange }: RowsProps): ReactElement {
  const scope = { inputs: [], params: names };
  const ranges = readRanges(item);
  if (!ranges) return <ExpressionField label="Ranges" value={item.for ?? ''} edit={setText} {...{ scope, problem }} />;
  return (
    <>
      {ranges.map((range, k) => (
        <div key={k} className="range">
          <TextField
            bare
            label={`Index ${k + 1}`}
            value={range.index}
            edit={(index) => setRange(k, { ...range, index })}
          />
          <span className="muted">in</span>
          <ExpressionField
            bare
            label={`First ${range.index}`}
            scope={scope}
            value={range.first}
            edit={(first) => setRange(k, { ...range, first })}
          />
          <span className="muted">to</span>
          <ExpressionField
            bare
            label={`Last ${range.index}`}
            scope={scope}
            value={range.last}
            edit={(last) => setRange(k, { ...range, last })}
          />
          {removeRange && (
            <IconButton icon={X} label={`Remove the index ${range.index}`} onClick={() => edit(removeRange(k))} />
          )}
        </div>
      ))}
      {problem && <p className={`message ${problem.severity}`}>{problem.message}</p>}
    </>
  );
}

export function ConditionField({
  item,
  names,
  problem,
  set,
}: Pick<RowsProps, 'item' | 'names' | 'problem'> & { set(text: string): Change }): ReactElement {
  return (
    <ExpressionField
      label="Only if"
      help="A condition on indices, parameters and constants. Copies for which it is false are left out."
      placeholder="always"
      scope={{ inputs: [], params: names }}
      value={item.if ?? ''}
      problem={problem}
      edit={set}
    />
  );
}

interface Props<T> {
  readonly item: T;
  readonly names: readonly Offer[];
  readonly problems?: readonly Problem[];
  readonly substitute: Substitution<T>;
  set(item: T): Change;
}

/** For an item whose ranges concern nothing else: a channel or an assertion. */
export function RangeFields<T extends Repeatable>({
  item,
  names,
  problems = [],
  substitute,
  set,
}: Props<T>): ReactElement {
  const scope = new Set(names.map(({ label }) => label));
  const problemAt = (property: string): Problem | undefined =>
    problems.find(({ place }) => place.property === property);
  const setText = (key: keyof Repeatable, text: string): Change =>
    set(patch<Repeatable>(item, { [key]: text.trim() === '' ? undefined : text }) as T);
  // The change is made inside the edit, which is where a refusal is caught.
  const changing =
    (change: () => T): Change =>
    (...place) =>
      set(change())(...place);
  return (
    <>
      <RangeRows
        {...{ item, names }}
        problem={problemAt('for')}
        setText={(text) => setText('for', text)}
        setRange={(position, range) => changing(() => withChangedRange(item, position, range, substitute, scope))}
        removeRange={(position) => changing(() => withoutRange(item, position, substitute))}
      />
      <div className="actions">
        <button className="button small" onClick={() => edit(changing(() => withNewRange(item, substitute, scope)))}>
          <Plus aria-hidden /> Add an index
        </button>
      </div>
      <ConditionField {...{ item, names }} problem={problemAt('if')} set={(text) => setText('if', text)} />
    </>
  );
}
