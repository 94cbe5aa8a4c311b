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

let look: { theme?: string; colours: Surface['colours']; font: string } | undefined;

/** Asking for a style makes the browser work it out at once, so it is asked only when the theme changes. */
function themeLook(): NonNullable<typeof look> {
  const { theme } = document.documentElement.dataset;
  if (look && look.theme === theme) return look;
  const style = getComputedStyle(document.body);
  const colours = Object.fromEntries(COLOURS.map((name) => [name, style.getPropertyValue(`--${name}`)]));
  look = { theme, colours: colours as Surface['colours'], font: `11px ${style.fontFamily}` };
  return look;
}

/** Throws if the browser gave no context, as when it is out of memory. */
export function usable<Context>(context: Context | null): Context {
  if (!context) throw new Error('The browser could not make a canvas to paint on.');
  return context;
}

/**
 * A blank canvas of a size in the page's pixels, which are also its units. It has the paper's colour unless it must be
 * `clear`: a transparent canvas costs the browser more to put on the screen.
 */
export function blankSurface(
  canvas: HTMLCanvasElement,
  size: { width: number; height: number },
  clear = false,
): Surface {
  const [width, height] = [size.width, size.height].map((length) => Math.round(length * devicePixelRatio));
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  const { colours, font } = themeLook();
  const context = usable(canvas.getContext('2d', { alpha: clear }));
  context.reset();
  if (!clear) {
    context.fillStyle = colours.paper;
    context.fillRect(0, 0, width, height);
  }
  context.scale(devicePixelRatio, devicePixelRatio);
  context.font = font;
  context.textBaseline = 'middle';
  return { context, colours };
}

export const sameItems = (a: readonly unknown[], b: readonly unknown[]): boolean =>
  a.length === b.length && a.every((item, k) => item === b[k]);

/**
 * Paints now and after any change in the stores, at most once a frame, until the result is called. With `inputs`, only
 * a change in those counts.
 */
export function keepPainted(
  paint: () => void,
  stores: readonly { subscribe(listener: () => void): () => void }[],
  inputs?: () => readonly unknown[],
): () => void {
  let frame: number | undefined;
  let painted: readonly unknown[] | undefined;
  const repaint = (): void => {
    if (painted && inputs && sameItems(painted, inputs())) return;
    frame ??= requestAnimationFrame(() => {
      frame = undefined;
      painted = inputs?.();
      paint();
    });
  };
  const onFonts = (): void => {
    painted = undefined;
    repaint();
  };
  const stops = stores.map((store) => store.subscribe(repaint));
  repaint();
  document.fonts.addEventListener('loadingdone', onFonts);
  return () => {
    for (const stop of stops) stop();
    document.fonts.removeEventListener('loadingdone', onFonts);
    cancelAnimationFrame(frame ?? 0);
  };
}
