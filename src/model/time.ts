// What a step of a run is called. With clocks each has cycles of its own, so time is counted in ticks.
import { grouped } from './names';

export type TimeUnit = 'cycle' | 'tick';

/** Takes a model, or anything else that lists its clocks, such as a network or a netlist. */
export function timeUnit(model: { readonly clocks?: readonly unknown[] }): TimeUnit {
  const clocks = model.clocks ?? [];
  return clocks.length > 0 ? 'tick' : 'cycle';
}

/** The same word to begin a sentence or a label with. */
export function timeLabel(unit: TimeUnit): 'Cycle' | 'Tick' {
  return unit === 'tick' ? 'Tick' : 'Cycle';
}

/** Such as "cycle 5", or "ticks 5–14" with both ends included. */
export function describeCycles(unit: TimeUnit, first: number, last = first): string {
  return first === last ? `${unit} ${grouped(first)}` : `${unit}s ${grouped(first)}–${grouped(last)}`;
}
