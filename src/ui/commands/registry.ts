// Every command, under its menu. Where two share a key, the first that is enabled runs.
import { ANALYSE } from '../analysis/commands';
import { VIEW } from '../canvas/commands';
import { CHANGES } from '../compare/commands';
import { COPIES } from '../canvas/unfolding';
import { DEBUG } from '../debug/commands';
import { DECLARE } from '../declarations/commands';
import { ALIGN, LAY_OUT, MOVE, TURN } from '../editing/arrange';
import { ARRAYS } from '../editing/arrays';
import { DRAW } from '../editing/draw';
import { EDIT, SELECT } from '../editing/edit';
import { MODULES } from '../editing/modules';
import { EXPORT } from '../export/commands';
import { FILE } from '../files/commands';
import { ADD_LIBRARY } from '../libraries/commands';
import { PROPERTIES } from '../properties/commands';
import { SHOW_RULES } from '../machines/commands';
import { RUN } from '../run/commands';
import { SEQUENCE_CHART } from '../sequence/commands';
import { WAVES } from '../waves/commands';
import type { Command } from '../widgets/command';
import { ELASTIC } from './elastic';
import { HELP } from './help';
import { ROOM } from './room';

const all = Object.values<Command>;

export const MENUS: Readonly<Record<string, readonly Command[]>> = {
  File: [...all(FILE), ...all(CHANGES)],
  Export: all(EXPORT),
  Edit: all(EDIT),
  Select: all(SELECT),
  Draw: [...all(DRAW), ARRAYS.repeat, ARRAYS.unrepeat, ELASTIC.pipeline, ELASTIC.elasticise],
  Arrange: [LAY_OUT, ...all(TURN), ...ALIGN, ...MOVE],
  Modules: [...all(MODULES), ARRAYS.unique, ARRAYS.uniqueArray, ...all(DECLARE), ADD_LIBRARY],
  Run: all(RUN),
  Debug: [...all(DEBUG), SEQUENCE_CHART, ...all(PROPERTIES)],
  Analyse: [...ANALYSE.all, ELASTIC.compare, ANALYSE.cancel],
  Waves: all(WAVES),
  View: [...all(VIEW), ...all(ROOM), SHOW_RULES, ...all(COPIES)],
  Help: all(HELP),
};

/** Enter goes inside an instance or a machine before it edits one. Escape closes an answer, else ends a presentation, else deselects, else ends a comparison. */
const FIRST = [MODULES.enter, SHOW_RULES, DEBUG.close, ROOM.stopPresenting, SELECT.none];
export const COMMANDS = [...new Set<Command>([...FIRST, ...Object.values(MENUS).flat()])];

/** In sections. Only the enabled ones show. */
export const CONTEXT_MENU: readonly (readonly Command[])[] = [
  [
    MODULES.enter,
    SHOW_RULES,
    COPIES.unfold,
    DEBUG.why,
    DEBUG.follow,
    DEBUG.force,
    WAVES.addSelected,
    WAVES.addAllCopies,
  ],
  all(PROPERTIES),
  [DECLARE.takeType, DECLARE.bundle, DECLARE.unbundle],
  [DRAW.add, DRAW.connect, DRAW.note, DRAW.frame, DRAW.straighten, ELASTIC.pipeline],
  [
    TURN.clockwise,
    TURN.horizontal,
    LAY_OUT,
    ARRAYS.repeat,
    ARRAYS.unrepeat,
    MODULES.group,
    MODULES.inline,
    ARRAYS.unique,
  ],
  [EDIT.cut, EDIT.copy, EDIT.paste, EDIT.duplicate, EDIT.dissolve, EDIT.delete],
];
