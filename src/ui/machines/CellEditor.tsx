// The one cell of the table that is being typed in.
import { useEffect, useId, useMemo, useRef, type ReactElement } from 'react';
import { pinsOf } from '../../drawing/pins';
import { wiresAt } from '../../edit/arrays/terminals';
import { EditError } from '../../edit/change';
import { cellText, missingIn, readCell, type Column, type Missing } from '../../edit/machines/cells';
import { NOUNS } from '../../edit/machines/names';
import { setCell, setCellAdding, type Cell } from '../../edit/machines/rules';
import type { Span } from '../../expr/ast';
import { drawnMachine, ruleName, type DrawnMachine } from '../../model/machine';
import type { ModelNode } from '../../model/model';
import type { PacketType } from '../../packets/type';
import { useDraft } from '../fields/draft';
import { ExpressionEditor, type LeavingKey } from '../fields/ExpressionEditor';
import { useNames } from '../fields/names';
import { copyName } from '../state/copies';
import { currentModule, edit, useDocument } from '../state/document';
import { useRun } from '../state/run';
import { HEADINGS } from './headings';
import { offersInCell } from './completion';
import { useMachineAt } from './subject';

interface Props {
  readonly node: ModelNode;
  readonly cell: Cell;
  /** The key that began the edit, and replaces the text. */
  readonly typed?: string;
  readonly span?: Span;
  /** Without a key, the keyboard has gone elsewhere. */
  onLeave(key?: LeavingKey): void;
}

const HINTS: Record<Column, string> = {
  name: '',
  in: 'all',
  take: 'a, peek b',
  when: 'true',
  send: 'out: x := 1; ack',
  set: 'n := n + 1',
  goto: 'stay',
};

/** The types from when the model last had any. A slip in one rule must not end completion in all of them. */
const lastTypes = new WeakMap<object, Map<string, PacketType>>();

function useInputTypes(node: ModelNode): Map<string, PacketType> {
  const types = useRun((run) => run.facts?.types);
  const { model, origin } = useDocument();
  const module = currentModule();
  const known = lastTypes.get(origin) ?? new Map<string, PacketType>();
  lastTypes.set(origin, known);
  const inputs = pinsOf(model, module, node).filter(({ isInput }) => isInput);
  return new Map(
    inputs.flatMap((pin) => {
      const key = `${module.name}.${node.name}.${pin.name}`;
      const wire = wiresAt(model, module, { node, pin }).at(0);
      const type = (wire && types?.get(copyName('channel', wire.channel.name))) ?? known.get(key);
      if (!type) return [];
      known.set(key, type);
      return [[pin.name, type]];
    }),
  );
}

function missingFor(machine: DrawnMachine, column: Column, text: string): Missing[] {
  try {
    return missingIn(machine, readCell(machine, column, text));
  } catch (error) {
    if (error instanceof EditError) return [];
    throw error;
  }
}

const endsInName = (text: string, missing: readonly Missing[]): boolean =>
  missing.some(({ name }) => text.endsWith(name));

export function CellEditor({ node, cell, typed, span, onLeave }: Props): ReactElement {
  const id = useId();
  const at = useMachineAt(node);
  const machine = useMemo(() => drawnMachine(node), [node]);
  const rule = machine.rules[cell.row];
  const label = `${HEADINGS[cell.column]} of rule ${ruleName(rule, cell.row)}`;
  const draft = useDraft({
    label,
    value: cellText(rule, cell.column),
    first: typed,
    edit: (text) => (model) => setCell(model, at, cell, text),
  });
  const ruleScope = { machine, rule, types: useInputTypes(node), names: useNames(node) };
  const takesKeyboard = useRef('end' as const);
  /** The editor loses the keyboard as it goes, which must not put in what was cancelled. */
  const hasLeft = useRef(false);
  const message = useRef<HTMLParagraphElement>(null);

  // While a name can still be completed, Enter does that.
  const isCompleting = draft.fault === undefined && offersInCell(ruleScope, cell.column, draft.text).options.length > 0;
  const missing = draft.pending ? missingFor(machine, cell.column, draft.text) : [];
  const offersToAdd = missing.length > 0 && !(isCompleting && endsInName(draft.text, missing));
  useEffect(() => {
    message.current?.scrollIntoView({ block: 'nearest' });
  }, [draft.fault, offersToAdd]);

  const leave = (key?: LeavingKey): void => {
    hasLeft.current = true;
    onLeave(key);
  };
  const addMissing = (): void => {
    if (!edit((model) => setCellAdding(model, at, cell, draft.text))) return;
    draft.revert();
    leave('Enter');
  };
  const onKey = (key?: LeavingKey): void => {
    if (hasLeft.current) return;
    if (key === 'Enter' && offersToAdd) return addMissing();
    if (key === 'Escape') draft.revert();
    if (key === 'Escape' || draft.commit()) leave(key);
  };

  return (
    <div className="cell-editor" data-draft={draft.pending || undefined}>
      <ExpressionEditor
        {...{ id, label, draft }}
        scope={{ inputs: [], params: [], offers: (before) => offersInCell(ruleScope, cell.column, before) }}
        invalid={draft.fault !== undefined}
        span={draft.pending ? undefined : span}
        placeholder={HINTS[cell.column]}
        handOver={takesKeyboard}
        onLeave={onKey}
      />
      {(draft.fault !== undefined || offersToAdd) && (
        <p ref={message} id={`${id}-message`} role={draft.fault ? 'alert' : 'status'} className="message error">
          {draft.fault}
          {offersToAdd && (
            <button className="button" onMouseDown={(event) => event.preventDefault()} onClick={addMissing}>
              Add {missing.map(({ list, name }) => `the ${NOUNS[list]} ${name}`).join(' and ')}
              <kbd>Enter</kbd>
            </button>
          )}
        </p>
      )}
    </div>
  );
}
