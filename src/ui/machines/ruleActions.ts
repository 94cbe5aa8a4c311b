// What the table's buttons and keys do to the rule at the cursor.
import { ArrowDown, ArrowUp, CopyPlus, Plus, Trash2, type LucideIcon } from 'lucide-react';
import { machineAt, type MachineAt } from '../../edit/machines/machine';
import { addRule, duplicateRule, removeRule, shiftRule, type Cell } from '../../edit/machines/rules';
import type { Model } from '../../model/model';
import { edit, useDocument } from '../state/document';
import { showRules, useRulesView } from '../state/rules';

export interface RuleAction {
  readonly label: string;
  readonly icon: LucideIcon;
  readonly keys: string;
  /** `count` is the number of rules. */
  isEnabled(row: number, count: number): boolean;
  change(model: Model, at: MachineAt, row: number): Model;
  /** Where the cursor goes. */
  next(cursor: Cell): Cell;
}

const hasRules = (_: number, count: number): boolean => count > 0;
const down = (cursor: Cell): Cell => ({ ...cursor, row: cursor.row + 1 });

export const ADD_RULE: RuleAction = {
  label: 'Add a rule',
  icon: Plus,
  keys: 'Mod+Enter',
  isEnabled: () => true,
  change: (model, at, row) => addRule(model, at, row + 1),
  next: ({ row }) => ({ row: row + 1, column: 'name' }),
};

export const RULE_ACTIONS: readonly RuleAction[] = [
  ADD_RULE,
  {
    label: 'Duplicate the rule',
    icon: CopyPlus,
    keys: 'Mod+D',
    isEnabled: hasRules,
    change: duplicateRule,
    next: down,
  },
  {
    label: 'Move the rule up',
    icon: ArrowUp,
    keys: 'Alt+ArrowUp',
    isEnabled: (row) => row > 0,
    change: (model, at, row) => shiftRule(model, at, row, -1),
    next: (cursor) => ({ ...cursor, row: cursor.row - 1 }),
  },
  {
    label: 'Move the rule down',
    icon: ArrowDown,
    keys: 'Alt+ArrowDown',
    isEnabled: (row, count) => row < count - 1,
    change: (model, at, row) => shiftRule(model, at, row, 1),
    next: down,
  },
  {
    label: 'Delete the rule',
    icon: Trash2,
    keys: 'Shift+Delete',
    isEnabled: hasRules,
    change: removeRule,
    next: (cursor) => cursor,
  },
];

/** The cursor may be past the end after a deletion or an undo. Without rules its row is -1. */
export function within(cursor: Cell, count: number): Cell {
  const row = Math.min(Math.max(cursor.row, 0), count - 1);
  return row === cursor.row ? cursor : { ...cursor, row };
}

export function act(action: RuleAction, at: MachineAt): void {
  const count = machineAt(useDocument.getState().model, at).rules.length;
  const cursor = within(useRulesView.getState().cursor, count);
  if (!action.isEnabled(cursor.row, count)) return;
  if (edit((model) => action.change(model, at, cursor.row))) showRules(at.node, action.next(cursor));
}
