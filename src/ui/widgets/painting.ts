// What every painted canvas shares.
const COLOURS = [
  'ink',
  'muted',
  'rule',
  'accent',
  'paper',
  'panel',
  'packet',
  'idle',
  'stall',
  'ready',
  'transfer',
  'warning',
  'error',
  'glow',
] as const;

export interface Surface {
  readonly context: CanvasRenderingContext2D;
  /** The theme's. */
  readonly colours: Readonly<Record<(typeof COLOURS)[number], string>>;
}

export function surfaceOf(canvas: HTMLCanvasElement): Surface {
  const style = getComputedStyle(canvas);
  const colours = Object.fromEntries(COLOURS.map((name) => [name, style.getPropertyValue(`--${name}`)]));
  return { context: canvas.getContext('2d')!, colours: colours as Surface['colours'] };
}

/** A blank canvas of a size in the page's pixels, which are also its units. */
export function blankSurface(canvas: HTMLCanvasElement, size: { width: number; height: number }): Surface {
  const [width, height] = [size.width, size.height].map((length) => Math.round(length * devicePixelRatio));
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  const surface = surfaceOf(canvas);
  const { context } = surface;
  context.reset();
  context.scale(devicePixelRatio, devicePixelRatio);
  context.font = `11px ${getComputedStyle(canvas).fontFamily}`;
  context.textBaseline = 'middle';
  return surface;
}

/** Paints now and after any change in the stores, at most once a frame, until the result is called. */
export function keepPainted(
  paint: () => void,
  stores: readonly { subscribe(listener: () => void): () => void }[],
): () => void {
  let frame: number | undefined;
  let stopped = false;
  const repaint = (): void => {
    if (stopped) return;
    frame ??= requestAnimationFrame(() => {
      frame = undefined;
      paint();
    });
  };
  const stops = stores.map((store) => store.subscribe(repaint));
  repaint();
  void document.fonts.ready.then(repaint);
  return () => {
    stopped = true;
    for (const stop of stops) stop();
    cancelAnimationFrame(frame ?? 0);
  };
}
