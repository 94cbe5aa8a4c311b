// The conventions that a user may choose: the kind of reset, and the style of the ports.
export const RESET_POLARITIES = ['high', 'low'] as const;
export const RESET_STYLES = ['sync', 'async'] as const;
export const PORT_STYLES = ['plain', 'axi-stream'] as const;

export interface StyleOptions {
  /** By default high, but low with AXI-Stream ports. */
  readonly resetPolarity?: (typeof RESET_POLARITIES)[number];
  readonly resetStyle?: (typeof RESET_STYLES)[number];
  readonly ports?: (typeof PORT_STYLES)[number];
}

/** The conventions that all modules of one export share. */
export interface Style {
  readonly axi: boolean;
  readonly clock: string;
  readonly reset: string;
  readonly resetLevel: 0 | 1;
  /** Conditions, and the event list of a block with a reset. */
  readonly inReset: string;
  readonly running: string;
  readonly events: string;
  /** As in "a synchronous, active-high". */
  readonly resetWords: string;
}

export function styleOf({ ports, resetPolarity, resetStyle }: StyleOptions): Style {
  const axi = ports === 'axi-stream';
  const low = resetPolarity ? resetPolarity === 'low' : axi;
  const async = resetStyle === 'async';
  const clock = axi ? 'aclk' : 'clk';
  const resetNames = axi ? { low: 'aresetn', high: 'areset' } : { low: 'rst_n', high: 'rst' };
  const reset = low ? resetNames.low : resetNames.high;
  const resetEdge = low ? 'negedge' : 'posedge';
  return {
    axi,
    clock,
    reset,
    resetLevel: low ? 0 : 1,
    inReset: low ? `!${reset}` : reset,
    running: low ? reset : `!${reset}`,
    events: async ? `posedge ${clock} or ${resetEdge} ${reset}` : `posedge ${clock}`,
    resetWords: `${async ? 'an asynchronous' : 'a synchronous'}, active-${low ? 'low' : 'high'}`,
  };
}
