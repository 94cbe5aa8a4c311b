// A machine's rules as a grid, which is worked like a spreadsheet.
import { Plus } from 'lucide-react';
import {
  useEffect,
  useMemo,
  useRef,
  useState,
  type KeyboardEvent,
  type ReactElement,
  type SyntheticEvent,
} from 'react';
import type { Problem } from '../../compile/problems';
import { columnOf, COLUMNS, spanInCell, type Column } from '../../edit/machines/cells';
import { setCell, type Cell } from '../../edit/machines/rules';
import { unmarked } from '../../elaborate/twins';
import { drawnMachine } from '../../model/machine';
import { appendTo } from '../../model/maps';
import type { ModelNode } from '../../model/model';
import type { LeavingKey } from '../fields/ExpressionEditor';
import { edit } from '../state/document';
import { focusCanvas } from '../state/focus';
import { useRulesView } from '../state/rules';
import { matches } from '../widgets/keys';
import { CellEditor } from './CellEditor';
import { useCellClipboard } from './clipboard';
import { HEADINGS, HELP } from './headings';
import { useLacks } from './lacks';
import { act, ADD_RULE, RULE_ACTIONS, within } from './ruleActions';
import { RuleRow } from './RuleRow';
import { useMachineAt, useMachineProblems, useMachineValue } from './subject';

const PAGE = 8;
const NOTHING: readonly string[] = [];
/** Keys that begin an edit. A full stop and a comma go on stepping the run. */
const BEGINS_TEXT = /^[\p{L}\p{N}_!('~-]$/u;

/** In rows and columns. */
const MOVES: Record<string, readonly [number, number] | undefined> = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
  PageUp: [-PAGE, 0],
  PageDown: [PAGE, 0],
  Home: [0, -Infinity],
  End: [0, Infinity],
};

function moved({ row, column }: Cell, [rows, columns]: readonly [number, number]): Cell {
  const place = Math.max(0, Math.min(COLUMNS.length - 1, COLUMNS.indexOf(column) + columns));
  return { row: row + rows, column: COLUMNS[place] };
}

/** In reading order. At either end of the table it stays. */
function neighbour(cell: Cell, by: 1 | -1, count: number): Cell {
  const place = cell.row * COLUMNS.length + COLUMNS.indexOf(cell.column) + by;
  if (place < 0 || place >= count * COLUMNS.length) return cell;
  return { row: Math.floor(place / COLUMNS.length), column: COLUMNS[place % COLUMNS.length] };
}

function cellOf({ target }: SyntheticEvent): Cell | undefined {
  const element = (target as Element).closest<HTMLElement>('[data-column]');
  if (!element) return undefined;
  return { row: Number(element.parentElement?.dataset.row), column: element.dataset.column as Column };
}

const isSame = (a: Cell, b?: Cell): boolean => a.row === b?.row && a.column === b.column;
const goTo = (cursor: Cell): void => useRulesView.setState({ cursor, wantsFocus: true });

function byRule(problems: readonly Problem[]): Map<number | undefined, Problem[]> {
  const groups = new Map<number | undefined, Problem[]>();
  for (const problem of problems) appendTo(groups, problem.place.item, problem);
  return groups;
}

export function RuleTable({ node }: { node: ModelNode }): ReactElement {
  const at = useMachineAt(node);
  const { rules } = drawnMachine(node);
  const wanted = useRulesView((view) => view.cursor);
  const wantsFocus = useRulesView((view) => view.wantsFocus);
  const cursor = within(wanted, rules.length);
  const [editing, setEditing] = useState<Cell & { typed?: string }>();
  const allProblems = useMachineProblems(node, 'rules');
  const problems = useMemo(() => byRule(allProblems), [allProblems]);
  const value = useMachineValue(node);
  const lacks = useLacks(node);
  const area = useRef<HTMLDivElement>(null);
  const isEditing = isSame(cursor, editing);
  if (editing && !isEditing) setEditing(undefined);
  useCellClipboard(at, cursor);

  useEffect(() => {
    if (!wantsFocus) return;
    useRulesView.setState({ wantsFocus: false });
    area.current?.querySelector<HTMLElement>('td[tabindex="0"], .add')?.focus();
  }, [wantsFocus]);
  useEffect(() => {
    area.current?.querySelector('[aria-selected=true]')?.scrollIntoView({ block: 'nearest' });
  }, [cursor.row]);
  const fired = value?.fired;
  useEffect(() => {
    if (!area.current?.querySelector('.cell-editor'))
      area.current?.querySelector('[data-fires]')?.scrollIntoView({ block: 'nearest' });
  }, [fired]);

  const onLeave = (key?: LeavingKey): void => {
    setEditing(undefined);
    if (key === 'Tab' || key === 'Shift-Tab') goTo(neighbour(cursor, key === 'Tab' ? 1 : -1, rules.length));
    else if (key) goTo(cursor);
  };

  /** What a key does in a cell that is not being typed in. */
  const actionOf = (event: KeyboardEvent): (() => void) | undefined => {
    const { key, ctrlKey, metaKey, altKey, shiftKey } = event;
    const action = RULE_ACTIONS.find(({ keys }) => matches(event.nativeEvent, keys));
    if (action) return () => act(action, at);
    if (ctrlKey || metaKey || altKey) return undefined;
    const move = MOVES[key];
    if (move) return () => goTo(within(moved(cursor, move), rules.length));
    const next = neighbour(cursor, shiftKey ? -1 : 1, rules.length);
    if (key === 'Tab' && next !== cursor) return () => goTo(next);
    if (key === 'Enter' || key === 'F2') return () => setEditing(cursor);
    if (key === 'Delete' || key === 'Backspace') return () => edit((model) => setCell(model, at, cursor, ''));
    if (key === 'Escape') return focusCanvas;
    return BEGINS_TEXT.test(key) ? () => setEditing({ ...cursor, typed: key }) : undefined;
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const action = (event.target as Element).matches('[data-column]') && actionOf(event);
    if (!action) return;
    event.preventDefault();
    action();
  };
  const onFocus = (event: SyntheticEvent): void => {
    const cell = cellOf(event);
    if (cell && !isSame(cell, wanted)) useRulesView.setState({ cursor: cell });
  };

  const editor = (): ReactElement => {
    const { part = '', span } =
      problems.get(cursor.row)?.find(({ place }) => columnOf(place.part) === cursor.column)?.place ?? {};
    const spanHere = span && spanInCell(rules[cursor.row], part, span);
    return <CellEditor {...{ node, onLeave }} cell={cursor} typed={editing?.typed} span={spanHere} />;
  };

  return (
    <div ref={area} className="rules">
      <table
        role="grid"
        aria-label={`Rules of ${unmarked(node.name)}`}
        onKeyDown={onKeyDown}
        onFocus={onFocus}
        onDoubleClick={(event) => !isEditing && setEditing(cellOf(event))}
      >
        <thead>
          <tr>
            <th scope="col">#</th>
            {COLUMNS.map((column) => (
              <th key={column} scope="col" title={HELP[column]}>
                {HEADINGS[column]}
              </th>
            ))}
            {value && (
              <th scope="col" className="now">
                Now
              </th>
            )}
          </tr>
        </thead>
        <tbody>
          {rules.map((rule, index) => (
            <RuleRow
              key={index}
              {...{ rule, index }}
              problems={problems.get(index)}
              cursor={index === cursor.row ? cursor.column : undefined}
              editor={index === cursor.row && isEditing ? editor() : undefined}
              fires={index === fired}
              lacks={value && (lacks?.[index] ?? NOTHING)}
              applies={!value || (rule.in?.includes(value.state) ?? true)}
            />
          ))}
        </tbody>
      </table>
      {problems.get(undefined)?.map(({ message, severity }) => (
        <p key={message} className={`message ${severity}`}>
          {message}
        </p>
      ))}
      <div className="row foot">
        <button
          className="button quiet add"
          onClick={() => {
            useRulesView.setState({ cursor: { ...cursor, row: rules.length - 1 } });
            act(ADD_RULE, at);
          }}
        >
          <Plus aria-hidden /> {rules.length === 0 ? 'Add the first rule' : 'Add a rule at the end'}
        </button>
        <span className="muted clip">
          {rules.length === 0 ? 'At most one rule fires in a cycle.' : 'Type in a cell, or press Enter to change it.'}
        </span>
      </div>
    </div>
  );
}
