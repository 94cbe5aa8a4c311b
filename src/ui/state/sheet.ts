// The drawing of the module on show, which follows the document.
import { create } from 'zustand';
import { sketchChange } from '../../drawing/redraw';
import { drawInSteps, drawSheet, type Sheet } from '../../drawing/sheet';
import type { Steps } from '../../drawing/steps';
import { moduleNamed } from '../../edit/change';
import type { Model, Module } from '../../model/model';
import { useDocument, type DocumentState } from './document';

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

function draw({ model, preview, location }: DocumentState, previous?: Sheet): SheetState {
  const module = moduleNamed(preview ?? model, location.module);
  const large = module.channels.length > MAX_WIRES_ROUTED_AFRESH;
  const dragged = preview && large && atRest && sketchChange(preview, module, atRest);
  if (dragged) return { module, sheet: dragged };

  return {
    module,
    sheet: drawSheet(preview ?? model, module, preview || large ? previous : undefined),
    progress: undefined,
  };
}

export const useSheet = create<SheetState>(() => draw(useDocument.getState()));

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

function drawFromBlank(model: Model, module: Module, previous = drawn.get(module.name)): void {
  useSheet.setState({ module, sheet: drawSheet(model, { name: module.name, nodes: [], channels: [] }), progress: 0 });
  void drawInSlices(drawInSteps(model, module, previous), (progress) => useSheet.setState({ progress }));
}

/** A sketch of the edit shows as soon as the edit's own task has ended, and the proper drawing follows. */
async function drawBehindSketch(model: Model, module: Module, previous: Sheet): Promise<void> {
  useSheet.setState({ module });
  if (!(await stillWanted())) return;
  const sketch = sketchChange(model, module, previous, MAX_WIRES_AT_ONCE);
  if (!sketch) return drawFromBlank(model, module, previous);
  useSheet.setState({ sheet: { ...sketch, moved: undefined } });
  void drawInSlices(drawInSteps(model, module, previous));
}

function finishedSheet(): Sheet | undefined {
  const { sheet, progress } = useSheet.getState();
  return progress === undefined ? sheet : undefined;
}

function redraw(now: DocumentState, before: DocumentState): void {
  const sameModule = now.origin === before.origin && now.location.module === before.location.module;
  if (!before.preview) atRest = finishedSheet();
  if (sameModule && (now.preview ?? now.model).modules === (before.preview ?? before.model).modules) return;
  generation++;
  const old = useSheet.getState();
  const finished = finishedSheet();
  if (now.origin !== before.origin) drawn.clear();
  else if (finished && old.module.channels.length > MAX_WIRES_AT_ONCE) drawn.set(old.module.name, finished);
  const module = moduleNamed(now.model, now.location.module);
  const huge = module.channels.length > MAX_WIRES_EDITED_AT_ONCE;
  if (sameModule && finished && huge && !now.preview) void drawBehindSketch(now.model, module, finished);
  else if (sameModule && finished) useSheet.setState(draw(now, finished));
  else if (module.channels.length > MAX_WIRES_AT_ONCE) drawFromBlank(now.model, module);
  else useSheet.setState(draw(now));
}

export function startSheet(): void {
  useDocument.subscribe(redraw);
}
