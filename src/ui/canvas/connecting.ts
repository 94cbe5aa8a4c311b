// Lets the layers above the canvas hear of a wire that the pointer has just drawn, to offer patterns for it.
import type { Point } from '../../model/model';

/** `channel` is the new wire's name in the module on show, and `at` is where it was dropped on the sheet. */
type Listener = (channel: string, at: Point) => void;

const listeners = new Set<Listener>();

export function onConnected(listener: Listener): void {
  listeners.add(listener);
}

export function announceConnection(channel: string, at: Point): void {
  for (const listener of listeners) listener(channel, at);
}
