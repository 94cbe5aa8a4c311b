// One rule, as a row of the table.
import { memo, type ReactElement, type ReactNode } from 'react';
import { isError, type Problem } from '../../compile/problems';
import { cellText, columnOf, COLUMNS, type Column } from '../../edit/machines/cells';
import type { Span } from '../../expr/ast';
import { tokenize } from '../../expr/tokens';
import type { MachineRule } from '../../model/machine';
import { styleOf } from '../fields/ExpressionEditor';

/** What an empty cell means, where that is not plain. */
const BLANKS: Partial<Record<Column, string>> = { in: 'any' };

/** A text in the editor's colours. A fault at the very end underlines the last token. */
function Code({ text, fault }: { text: string; fault?: Span }): ReactNode[] {
  const tokens = tokenize(text).slice(0, -1);
  const faultStart = fault && Math.min(fault.start, (tokens.at(-1)?.end ?? 0) - 1);
  return tokens.flatMap((token, k) => {
    const isFaulty = fault && token.end > (faultStart ?? 0) && token.start < Math.max(fault.end, fault.start + 1);
    const styles = [styleOf(token), isFaulty && 'fault'].filter(Boolean).map((style) => `token-${style}`);
    const own = text.slice(token.start, token.end);
    return [
      text.slice(tokens[k - 1]?.end ?? 0, token.start),
      styles.length === 0 ? (
        own
      ) : (
        <span key={k} className={styles.join(' ')}>
          {own}
        </span>
      ),
    ];
  });
}

function Contents({ rule, column, problems }: { rule: MachineRule; column: Column; problems: Problem[] }): ReactNode {
  const faultIn = (part: string): Span | undefined => problems.find(({ place }) => place.part === part)?.place.span;
  const text = cellText(rule, column);
  if (text === '') return BLANKS[column] && <span className="muted">{BLANKS[column]}</span>;
  if (column === 'when' || column === 'set') return <Code text={text} fault={faultIn(column)} />;
  if (column === 'take')
    return text.split(/(\bpeek )/).map((piece, k) =>
      k % 2 ? (
        <span key={k} className="token-keyword">
          {piece}
        </span>
      ) : (
        piece
      ),
    );
  if (column !== 'send') return text;
  return Object.entries(rule.send ?? {}).map(([output, rewrite]) => (
    <div key={output} className="sent">
      <b>{output}</b>
      {rewrite && ': '}
      <Code text={rewrite} fault={faultIn(`send.${output}`)} />
    </div>
  ));
}

const needing = (lacks: readonly string[]): string => (lacks.length === 0 ? '' : `needs ${lacks.join(', ')}`);

interface Props {
  readonly rule: MachineRule;
  readonly index: number;
  /** Of this rule. */
  readonly problems?: readonly Problem[];
  /** The column of the cursor, if it is in this row. */
  readonly cursor?: Column;
  /** What stands in the cursor's cell while it is typed in. */
  readonly editor?: ReactNode;
  readonly fires: boolean;
  /** What it lacks to fire. Undefined while nothing runs. */
  readonly lacks?: readonly string[];
  /** Whether it applies in the present state. */
  readonly applies: boolean;
}

function Row({ rule, index, problems = [], cursor, editor, fires, lacks, applies }: Props): ReactElement {
  const cell = (column: Column): ReactElement => {
    const own = problems.filter(({ place }) => columnOf(place.part) === column);
    const isAtCursor = column === cursor;
    const messages = new Map(own.map(({ message, severity }) => [message, severity]));
    return (
      <td
        key={column}
        data-column={column}
        tabIndex={isAtCursor ? 0 : -1}
        aria-invalid={own.some(isError) || undefined}
      >
        {(isAtCursor && editor) || <Contents {...{ rule, column }} problems={own} />}
        {[...messages].slice(0, 2).map(([message, severity]) => (
          <p key={message} className={`message ${severity}`}>
            {message}
          </p>
        ))}
      </td>
    );
  };
  return (
    <tr data-row={index} data-fires={fires || undefined} data-applies={applies} aria-selected={cursor !== undefined}>
      <th scope="row">{index}</th>
      {COLUMNS.map(cell)}
      {lacks !== undefined && (
        <td className="now" title={needing(lacks)}>
          {/* In another state, the rest of what it lacks would only be in the way. */}
          {fires ? '▶ fires' : needing(applies ? lacks : lacks.slice(0, 1))}
        </td>
      )}
    </tr>
  );
}

export const RuleRow = memo(Row);
