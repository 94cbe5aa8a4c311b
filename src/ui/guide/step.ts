// What a guide is made of. Guides lie beside the examples and not in them, so a saved example is an ordinary model.
import type { DockTab } from '../state/screen';

/** One button of a guide. It does all that it has, in the order of these members. */
export interface Step {
  /** What to do. */
  readonly label: string;
  /** What there is to see then. */
  readonly text: string;
  /** Parameters of the top module, or constants. Those that only other steps set go back to the example's values. */
  readonly set?: Readonly<Record<string, number>>;
  /** The instance to show, by path. By default the top module. */
  readonly inside?: string;
  /** A channel to select, by path. */
  readonly channel?: string;
  /** The run starts again, and goes this far. */
  readonly cycle?: number;
  /** The waves show the cycles from this one to `cycle`. */
  readonly since?: number;
  readonly play?: true;
  /** The channel whose stall is explained. */
  readonly why?: string;
  /** By default the waves. */
  readonly tab?: DockTab;
  /** The title of an analysis to run. */
  readonly analysis?: string;
  /** A channel of the top module whose packet is written out under the text, in hex. */
  readonly readout?: string;
  /** The example opens with this step taken. It must be the first, and set nothing. */
  readonly opens?: true;
}

/** By the name of the example's file. */
export type Guides = Readonly<Record<string, readonly Step[]>>;
