// The way in to the compiler. `passes.ts` lists what it does.
import type { Model } from '../model/model';
import { CHECK_PASSES } from './checkPasses';
import { compileWith, type Compilation, type Design } from './passes';
import type { Settings } from './settings';

export type { Compilation, Design, Settings };

/** Checks a model and lowers it to a netlist. `settings` override constants and the top module's parameters. */
export function compile(model: Model, settings: Settings = {}): Compilation {
  return compileWith(CHECK_PASSES, model, settings);
}
