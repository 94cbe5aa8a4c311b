import { acceptCompletion, autocompletion, completionStatus, type CompletionSource } from '@codemirror/autocomplete';
import { selectAll, standardKeymap } from '@codemirror/commands';
import { Compartment, EditorState, Prec, Transaction, type Extension } from '@codemirror/state';
import { Decoration, EditorView, keymap, placeholder as placeholderOf, tooltips } from '@codemirror/view';
import { useEffect, useEffectEvent, useLayoutEffect, useRef, type ReactElement, type RefObject } from 'react';
import type { Span } from '../../expr/ast';
import { tokenize, type Token } from '../../expr/tokens';
import { focusCanvas } from '../state/focus';
import { offersAfter, type Offers } from './completion';
import type { Draft } from './draft';
import type { Scope } from './fields';
import { SELECT_TEXT } from './selecting';

export type LeavingKey = 'Enter' | 'Escape' | 'Tab' | 'Shift-Tab';

interface Props {
  readonly id: string;
  readonly label: string;
  readonly draft: Draft;
  readonly scope: Scope;
  readonly invalid: boolean;
  /** The part that a problem points at. */
  readonly span?: Span;
  readonly placeholder?: string;
  /** If the editor takes the keyboard as it appears: whether the cursor goes to the end, or all is selected. */
  readonly handOver: RefObject<'end' | 'all' | undefined>;
  /** For a cell of a table, which decides what becomes of the text. Without a key, the keyboard has gone elsewhere. */
  onLeave?(key?: LeavingKey): void;
}

function offersIn(scope: Scope, before: string): Offers {
  return scope.offers?.(before) ?? offersAfter(before, scope.inputs, scope.params);
}

const marks = new Compartment();

export function styleOf({ type, text }: Token): string | undefined {
  if (type === 'number' || type === 'label') return type;
  return (type === 'symbol' && /^[a-z]/.test(text)) || text === 'drop' ? 'keyword' : undefined;
}

const highlighting = EditorView.decorations.compute(['doc'], ({ doc }) =>
  Decoration.set(
    tokenize(doc.toString()).flatMap((token) => {
      const style = styleOf(token);
      return style ? Decoration.mark({ class: `token-${style}` }).range(token.start, token.end) : [];
    }),
  ),
);

/** A fault at the very end underlines the last character. */
function underline({ start, end }: Span): Extension {
  return EditorView.decorations.compute(['doc'], ({ doc }) => {
    const to = Math.min(doc.length, Math.max(end, start + 1));
    return to === 0
      ? Decoration.none
      : Decoration.set(Decoration.mark({ class: 'token-fault' }).range(Math.min(start, to - 1), to));
  });
}

export function ExpressionEditor({
  id,
  label,
  draft,
  scope,
  invalid,
  span,
  placeholder = '',
  handOver,
  onLeave,
}: Props): ReactElement {
  const host = useRef<HTMLDivElement>(null);
  const editor = useRef<EditorView>(null);
  /** Whether the last thing that the user did here was to type. */
  const typing = useRef(false);
  const type = useEffectEvent(draft.type);
  /** Tells whether the key has been used. */
  const leave = useEffectEvent((key?: LeavingKey): boolean => {
    if (onLeave) onLeave(key);
    else if (key === 'Escape') focusCanvas();
    else if (key === undefined || key === 'Enter') draft.commit();
    else return false;
    return key !== undefined;
  });
  const complete = useEffectEvent<CompletionSource>(({ state, pos, explicit }) => {
    const before = state.sliceDoc(0, pos);
    const offers = offersIn(scope, before);
    const isInName = offers.from < pos && !/^\d/.test(before.slice(offers.from));
    const opensList = /[{.]$/.test(before);
    return explicit || isInName || opensList ? offers : null;
  });

  const firstText = useEffectEvent(() => draft.text);

  useLayoutEffect(() => {
    const parent = host.current;
    if (!parent) return;
    const extensions = [
      highlighting,
      // Completion would swallow an Escape while it is still making up its mind.
      Prec.highest(
        keymap.of([
          {
            key: 'Escape',
            run: ({ state }) => {
              typing.current = false;
              return completionStatus(state) !== 'active' && leave('Escape');
            },
          },
        ]),
      ),
      marks.of([]),
      EditorView.lineWrapping,
      tooltips({ position: 'fixed' }),
      autocompletion({ override: [(context) => complete(context)], icons: false, selectOnOpen: true }),
      keymap.of([
        { key: 'Tab', run: acceptCompletion },
        { key: 'Tab', run: () => leave('Tab'), shift: () => leave('Shift-Tab') },
        { key: 'Enter', run: () => leave('Enter') },
        ...standardKeymap,
      ]),
      EditorState.allowMultipleSelections.of(false),
      EditorView.domEventHandlers({ blur: () => leave() }),
      EditorView.updateListener.of(({ docChanged, selectionSet, transactions, state }) => {
        if (docChanged || selectionSet) typing.current = transactions.some((each) => each.isUserEvent('input.type'));
        if (docChanged && !transactions.some((each) => each.annotation(Transaction.remote))) type(state.doc.toString());
      }),
    ];
    const doc = firstText();
    const view = new EditorView({ parent, doc, extensions });
    editor.current = view;
    if (handOver.current) {
      view.focus();
      view.dispatch({
        selection: { anchor: handOver.current === 'all' ? 0 : view.state.doc.length, head: view.state.doc.length },
      });
    }
    view.contentDOM.addEventListener(SELECT_TEXT, () => selectAll(view));
    return () => view.destroy();
  }, [handOver]);

  useEffect(() => {
    const view = editor.current;
    if (!view || view.state.doc.toString() === draft.text) return;
    view.dispatch({
      changes: { from: 0, to: view.state.doc.length, insert: draft.text },
      annotations: Transaction.remote.of(true),
    });
  }, [draft.text]);

  // Types come from a worker, and may be later than the typing. Completion looks again only when something is typed.
  const known = offersIn(scope, '')
    .options.map((offer) => offer.label)
    .join();
  useEffect(() => {
    if (typing.current && editor.current?.hasFocus) editor.current.dispatch({ userEvent: 'input.type' });
  }, [known]);

  useEffect(() => {
    const attributes = {
      id,
      'aria-label': label,
      'aria-invalid': String(invalid),
      ...(invalid && { 'aria-describedby': `${id}-message` }),
    };
    editor.current?.dispatch({
      effects: marks.reconfigure([
        EditorView.contentAttributes.of(attributes),
        placeholderOf(placeholder),
        span ? underline(span) : [],
      ]),
    });
  }, [id, label, invalid, span, placeholder]);

  return <div ref={host} className="expression" data-invalid={invalid} />;
}
