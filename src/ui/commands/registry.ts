// Every command, under its menu. Where two share a key, the first that is enabled runs.
import { ANALYSE } from './analyse';
import { ALIGN, LAY_OUT, MOVE, TURN } from './arrange';
import type { Command } from './command';
import { DEBUG } from './debug';
import { DRAW } from './draw';
import { EDIT, SELECT } from './edit';
import { ELASTIC } from './elastic';
import { EXPORT } from './export';
import { FILE } from './file';
import { MODULES } from './modules';
import { RUN } from './run';
import { HELP, VIEW } from './view';
import { WAVES } from './waves';

const all = Object.values<Command>;

export const MENUS: Readonly<Record<string, readonly Command[]>> = {
  File: all(FILE),
  Export: all(EXPORT),
  Edit: all(EDIT),
  Select: all(SELECT),
  Draw: [...all(DRAW), ELASTIC.pipeline, ELASTIC.elasticise],
  Arrange: [LAY_OUT, ...all(TURN), ...ALIGN, ...MOVE],
  Modules: all(MODULES),
  Run: all(RUN),
  Debug: all(DEBUG),
  Analyse: [...ANALYSE.all, ELASTIC.compare, ANALYSE.cancel],
  Waves: all(WAVES),
  View: all(VIEW),
  Help: all(HELP),
};

/** Enter goes inside an instance before it edits one, and Escape closes an answer before it deselects. */
export const COMMANDS = [...new Set<Command>([MODULES.enter, DEBUG.close, ...Object.values(MENUS).flat()])];

/** In sections. Only the enabled ones show. */
export const CONTEXT_MENU: readonly (readonly Command[])[] = [
  [MODULES.enter, DEBUG.why, DEBUG.follow, DEBUG.force, WAVES.addSelected],
  [DRAW.add, DRAW.connect, DRAW.note, DRAW.frame, DRAW.straighten, ELASTIC.pipeline],
  [TURN.clockwise, TURN.horizontal, LAY_OUT, MODULES.group, MODULES.inline],
  [EDIT.cut, EDIT.copy, EDIT.paste, EDIT.duplicate, EDIT.dissolve, EDIT.delete],
];
