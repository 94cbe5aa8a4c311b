const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

let holding = false;

/** Puts off Ctrl+C and its like until the running code has returned, so that they cannot cut a step in half. */
export function holdSignals(): void {
  if (holding) return;
  holding = true;
  for (const signal of SIGNALS) process.on(signal, raiseAgain);
  // A signal that came meanwhile is delivered within one whole turn of the event loop.
  setImmediate(() => setImmediate(release));
}

function release(): void {
  holding = false;
  for (const signal of SIGNALS) process.off(signal, raiseAgain);
}

function raiseAgain(signal: NodeJS.Signals): void {
  release();
  process.kill(process.pid, signal);
}
