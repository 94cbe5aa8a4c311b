// The drawing of the module on show, which follows the document.
import { create } from 'zustand';
import { NO_INDICES, scopeKey } from '../../drawing/copies';
import { sketchChange } from '../../drawing/redraw';
import { drawInSteps, drawSubject, subjectOf, type Sheet, type Subject } from '../../drawing/sheet';
import type { Steps } from '../../drawing/steps';
import type { Model, Module } from '../../model/model';
import { useDocument, type DocumentState } from './document';
import { siteOf } from './location';

/** Up to here each edit routes all wires afresh, so that the drawing depends on the file alone. Above, it takes too long. */
const MAX_WIRES_ROUTED_AFRESH = 150;
/** A larger module is first drawn a slice at a time. */
const MAX_WIRES_AT_ONCE = 300;
/** In a larger one, so is each edit. */
const MAX_WIRES_EDITED_AT_ONCE = 3000;
const SLICE_MS = 30;

interface SheetState {
  readonly module: Module;
  readonly sheet: Sheet;
  /** While a large module is being drawn, the share that is done. The sheet is blank until then. */
  readonly progress?: number;
}

/** Large sheets are kept, so that coming back to one is quick. */
const drawn = new Map<string, Sheet>();
/** The sheet from before the drag that is going on. */
let atRest: Sheet | undefined;
/** Counts the changes of the drawing, so that work on an earlier one can stop. */
let generation = 0;

let lastScope = NO_INDICES;

/** The module on show, with any drag in it. */
function subjectIn({ model, preview, location }: DocumentState): Subject & { model: Model; module: Module } {
  const { module, scope } = siteOf(preview ?? model, location);
  // All that shows a copy listens to the scope, so it keeps its identity for as long as its values stay.
  if (scopeKey(scope) !== scopeKey(lastScope)) lastScope = scope;
  return { ...subjectOf(preview ?? model, module, lastScope), model: preview ?? model, module };
}

type OnShow = ReturnType<typeof subjectIn>;

function draw(subject: OnShow, isPreview = false, previous?: Sheet): SheetState {
  const { model, module, shown } = subject;
  const large = shown.channels.length > MAX_WIRES_ROUTED_AFRESH;
  const dragged = isPreview && large && atRest && sketchChange(model, subject, atRest);
  if (dragged) return { module, sheet: dragged };
  return { module, sheet: drawSubject(model, subject, isPreview || large ? previous : undefined), progress: undefined };
}

export const useSheet = create<SheetState>(() => draw(subjectIn(useDocument.getState())));

/** Lets the page do other things, and tells whether the document is still as it was. */
async function stillWanted(): Promise<boolean> {
  const started = generation;
  await new Promise((resolve) => setTimeout(resolve));
  return generation === started;
}

async function drawInSlices(steps: Steps<Sheet>, onProgress?: (progress: number) => void): Promise<void> {
  while (await stillWanted()) {
    let step = steps.next();
    const deadline = performance.now() + SLICE_MS;
    while (!step.done && performance.now() < deadline) step = steps.next();
    if (step.done) return useSheet.setState({ sheet: step.value, progress: undefined });
    onProgress?.(step.value);
  }
}

function drawFromBlank(subject: OnShow, previous = drawn.get(subject.module.name)): void {
  const { model, module, scope } = subject;
  const blank = { name: module.name, nodes: [], channels: [] };
  useSheet.setState({ module, sheet: drawSubject(model, { shown: blank, scope }), progress: 0 });
  void drawInSlices(drawInSteps(model, subject, previous), (progress) => useSheet.setState({ progress }));
}

/** A sketch of the edit shows as soon as the edit's own task has ended, and the proper drawing follows. */
async function drawBehindSketch(subject: OnShow, previous: Sheet): Promise<void> {
  const { model, module } = subject;
  useSheet.setState({ module });
  if (!(await stillWanted())) return;
  const sketch = sketchChange(model, subject, previous, MAX_WIRES_AT_ONCE);
  if (!sketch) return drawFromBlank(subject, previous);
  useSheet.setState({ sheet: { ...sketch, moved: undefined } });
  void drawInSlices(drawInSteps(model, subject, previous));
}

function finishedSheet(): Sheet | undefined {
  const { sheet, progress } = useSheet.getState();
  return progress === undefined ? sheet : undefined;
}

/** Counts, conditions and bundles make a drawing depend on more than the modules. */
function isDrawnAlike(now: DocumentState, before: DocumentState): boolean {
  const model = now.preview ?? now.model;
  const old = before.preview ?? before.model;
  if (model.modules !== old.modules) return false;
  if (model.version === 1) return true;
  const isSameInstance = now.location.instance === before.location.instance;
  return isSameInstance && model.constants === old.constants && model.bundles === old.bundles;
}

function redraw(now: DocumentState, before: DocumentState): void {
  const sameModule = now.origin === before.origin && now.location.module === before.location.module;
  if (!before.preview) atRest = finishedSheet();
  if (sameModule && isDrawnAlike(now, before)) return;
  generation++;
  const old = useSheet.getState();
  const finished = finishedSheet();
  if (now.origin !== before.origin) drawn.clear();
  else if (finished && finished.wires.size > MAX_WIRES_AT_ONCE) drawn.set(old.module.name, finished);
  const subject = subjectIn(now);
  const isPreview = now.preview !== undefined;
  const wires = subject.shown.channels.length;
  // Unfolding an array, or changing a constant, can add many wires at a stroke.
  const isHeavy = wires > MAX_WIRES_EDITED_AT_ONCE || wires - old.sheet.shown.channels.length > MAX_WIRES_AT_ONCE;
  if (sameModule && finished && isHeavy && !isPreview) void drawBehindSketch(subject, finished);
  else if (sameModule && finished) useSheet.setState(draw(subject, isPreview, finished));
  else if (wires > MAX_WIRES_AT_ONCE) drawFromBlank(subject);
  else useSheet.setState(draw(subject, isPreview));
}

export function startSheet(): void {
  useDocument.subscribe(redraw);
}

/** Calls the listener when a path may have come to mean another item of the sheet. */
export function onCopiesRedrawn(listener: () => void): void {
  useSheet.subscribe((now, before) => {
    const { model, preview } = useDocument.getState();
    if (model.version > 1 && !preview && now.sheet !== before.sheet) listener();
  });
}
