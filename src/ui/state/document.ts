// The open document. Every change to it goes through `edit`, which makes it undoable.
import { create } from 'zustand';
import { withTwinsMarked } from '../../elaborate/twins';
import { withVersionNeeded } from '../../elaborate/version';
import { EditError, moduleNamed, namesOf, selectionOf, type Edited, type Selection } from '../../edit/change';
import * as steps from '../../edit/history';
import { sideEffects } from '../../edit/sideEffects';
import { stemOf } from '../../file/limits';
import { writeGarland } from '../../file/write';
import { emptyModel, joinPath, type Model, type Module } from '../../model/model';
import { followRename, locate, resolve, type Location } from './location';
import { dismiss, notify } from './notices';

interface Revision {
  readonly model: Model;
  readonly location: Location;
  readonly selection: Selection;
}

/** Where a document came from. Each opening makes a new one, so it also tells documents apart. */
export interface Origin {
  readonly fileName?: string;
  /** The gallery's example that it began as, and whether it has only just been chosen there. */
  readonly example?: { readonly name: string; readonly isFresh: boolean };
  /** The file as it was read. While the model is still this one, saving gives the very same bytes. */
  readonly pristine?: { readonly model: Model; readonly bytes: Uint8Array };
}

export interface DocumentState extends Revision {
  readonly origin: Origin;
  readonly history: steps.History<Revision>;
  /** What the canvas shows during a drag. Nothing else sees it. */
  readonly preview?: Model;
}

export type Change = (model: Model, module: string, selection: Selection) => Model | Edited;

export const NOTHING_SELECTED = selectionOf();

function fresh(model: Model, origin: Origin): DocumentState {
  const location = locate(model, model.top);
  return { model, origin, location, selection: NOTHING_SELECTED, history: steps.NO_HISTORY, preview: undefined };
}

export const useDocument = create<DocumentState>(() => fresh(emptyModel(), {}));

export function replaceDocument(model: Model, origin: Origin): void {
  useDocument.setState(fresh(withTwinsMarked(model), origin));
}

export function currentModule({ model, location }: DocumentState = useDocument.getState()): Module {
  return moduleNamed(model, location.module);
}

export function titleOf({ model, origin }: DocumentState): string {
  return model.title || (origin.fileName && stemOf(origin.fileName)) || 'Untitled';
}

export function contentsOf({ model, origin }: DocumentState): Uint8Array {
  return origin.pristine?.model === model ? origin.pristine.bytes : new TextEncoder().encode(writeGarland(model));
}

/** Leaves out of the location and the selection whatever the model lacks. */
function withoutMissing({ model, location: wanted, selection }: Revision): Revision {
  const location = resolve(model, wanted);
  const { nodes, channels, notes = [], frames = [] } = moduleNamed(model, location.module);
  const among = (names: ReadonlySet<string>, items: readonly { name: string }[]): string[] => {
    const known = namesOf(names.size === 0 ? [] : items.filter(({ name }) => names.has(name)));
    return [...names].filter((name) => known.has(name));
  };
  return {
    model,
    location,
    selection: selectionOf({
      nodes: among(selection.nodes, nodes),
      channels: among(selection.channels, channels),
      notes: [...selection.notes].filter((k) => k < notes.length),
      frames: [...selection.frames].filter((k) => k < frames.length),
    }),
  };
}

/** Makes one undo step, or adds to the last one if that had the same `gesture`. Throws an `EditError` if it cannot. */
export function applyEdit(change: Change, gesture?: unknown): void {
  const { model, location, selection, history } = useDocument.getState();
  const result = change(model, location.module, selection);
  const edited: Edited = 'selection' in result ? result : { model: result, selection };
  const next = { ...edited, model: withTwinsMarked(withVersionNeeded(edited.model)) };
  const changed = next.model !== model;
  const recorded = changed ? steps.record(history, { model, location, selection }, gesture) : history;
  useDocument.setState({
    ...withoutMissing({ ...next, location: followRename(model, next.model, location) }),
    preview: undefined,
    history: recorded,
  });
  if (!changed) return;
  // The whole undo step counts, which for typing began some keys ago.
  const start = recorded.past[recorded.past.length - 1].model;
  const effects = sideEffects(start, next.model, { module: location.module, nodes: selection.nodes });
  announce([...effects, ...(next.remarks ?? [])]);
}

const SIDE_EFFECTS = 'side effects';

/** Says what else an edit did. That stays on the screen for as long as Undo would take it back. */
function announce(remarks: readonly string[]): void {
  if (remarks.length === 0) return;
  notify({ key: SIDE_EFFECTS, tone: 'info', text: remarks.join(' '), action: { label: 'Undo this', run: undo } });
}

/** A brief word on the edit just made. It may speak of Undo, because it goes with the next change. */
export function remarkOnEdit(text: string): void {
  notify({ key: SIDE_EFFECTS, tone: 'info', text, life: 'brief' });
}

export function dismissOutdatedRemarks(): void {
  useDocument.subscribe((now, before) => {
    if (now.model !== before.model) dismiss(SIDE_EFFECTS);
  });
}

/** As `applyEdit`, but tells the user why an edit cannot be made. */
export function edit(change: Change, gesture?: unknown): boolean {
  try {
    applyEdit(change, gesture);
    return true;
  } catch (error) {
    if (!(error instanceof EditError)) throw error;
    showPreview(undefined);
    notify({ key: 'hint', tone: 'warning', text: error.message, life: 'brief' });
    return false;
  }
}

export function abandonGesture(gesture: object): void {
  const step = steps.abandon(useDocument.getState().history, gesture);
  if (step) useDocument.setState({ ...withoutMissing(step.state), history: step.history });
}

export function showPreview(preview: Model | undefined): void {
  useDocument.setState({ preview });
}

/** Undo and redo both go to where the edit was made, so that it can be seen. */
function undoOrRedo(direction: typeof steps.undo): void {
  const { model, location, selection, history, preview } = useDocument.getState();
  const target = direction(history, { model, location, selection })?.state;
  if (!target || preview) return;
  const there = followRename(target.model, model, target.location);
  const left = { model, location: there, selection: there.module === location.module ? selection : NOTHING_SELECTED };
  const step = direction(history, left);
  if (step) useDocument.setState({ ...withoutMissing(step.state), history: step.history });
}

export const undo = (): void => undoOrRedo(steps.undo);
export const redo = (): void => undoOrRedo(steps.redo);

export function select(selection: Selection): void {
  useDocument.setState({ selection });
}

export function goTo(location: Location, selection = NOTHING_SELECTED): void {
  useDocument.setState(({ model }) => ({ ...withoutMissing({ model, location, selection }), preview: undefined }));
}

/** The path of a node or a channel of the instance on show. */
export function pathHere(name: string): string {
  return joinPath(useDocument.getState().location.instance ?? '', name);
}
