import { useLayoutEffect, useRef, useState, type KeyboardEvent, type PointerEvent, type ReactElement } from 'react';

interface Props {
  readonly label: string;
  /** It stands between panels that are side by side. */
  readonly upright?: boolean;
  /** Gives the panel after the splitter a percentage of the room. */
  onResize(share: number): void;
}

const KEY_STEP = 5;

/** The sizes of the panels on either side, as percentages of the room. */
interface Shares {
  readonly now: number;
  readonly least: number;
  readonly most: number;
  readonly perPixel: number;
}

/** The style sheet has the panels' least sizes. The first panel takes the room that the others leave. */
function measure(splitter: HTMLElement, upright: boolean): Shares | undefined {
  const room = splitter.parentElement;
  const first = room?.firstElementChild;
  const panel = splitter.nextElementSibling;
  if (!room || !first || !panel) return undefined;
  const sizeOf = (element: Element): number => element.getBoundingClientRect()[upright ? 'width' : 'height'];
  const leastOf = (element: Element): number =>
    parseFloat(getComputedStyle(element)[upright ? 'minWidth' : 'minHeight']);
  const perPixel = 100 / (sizeOf(room) || 1);
  return {
    now: sizeOf(panel) * perPixel,
    least: leastOf(panel) * perPixel,
    most: (sizeOf(panel) + sizeOf(first) - leastOf(first)) * perPixel,
    perPixel,
  };
}

/** The line before a panel, which sizes it by dragging or by the arrow keys. */
export function Splitter({ label, upright = false, onResize }: Props): ReactElement {
  const element = useRef<HTMLDivElement>(null);
  const drag = useRef<{ from: number; shares: Shares }>(undefined);
  const [position, setPosition] = useState(50);
  useLayoutEffect(() => {
    const splitter = element.current;
    if (!splitter?.nextElementSibling) return;
    const observer = new ResizeObserver(() => setPosition(Math.round(100 - (measure(splitter, upright)?.now ?? 50))));
    observer.observe(splitter.nextElementSibling);
    return () => observer.disconnect();
  }, [upright]);

  const resize = ({ now, least, most }: Shares, by: number): void =>
    onResize(Math.max(least, Math.min(most, now + by)));
  const along = (event: PointerEvent): number => (upright ? event.clientX : event.clientY);

  const onPointerDown = (event: PointerEvent<HTMLElement>): void => {
    const shares = measure(event.currentTarget, upright);
    if (event.button !== 0 || !shares) return;
    event.currentTarget.setPointerCapture(event.pointerId);
    drag.current = { from: along(event), shares };
  };
  const onPointerMove = (event: PointerEvent): void => {
    if (!drag.current) return;
    const { from, shares } = drag.current;
    resize(shares, (from - along(event)) * shares.perPixel);
  };
  const onKeyDown = (event: KeyboardEvent<HTMLElement>): void => {
    const steps: Record<string, number> = {
      [upright ? 'ArrowLeft' : 'ArrowUp']: KEY_STEP,
      [upright ? 'ArrowRight' : 'ArrowDown']: -KEY_STEP,
      Home: 100,
      End: -100,
    };
    const shares = measure(event.currentTarget, upright);
    if (!(event.key in steps) || !shares) return;
    event.preventDefault();
    resize(shares, steps[event.key]);
  };

  return (
    <div
      ref={element}
      className={upright ? 'splitter upright' : 'splitter'}
      role="separator"
      tabIndex={0}
      aria-label={label}
      aria-orientation={upright ? 'vertical' : 'horizontal'}
      aria-valuenow={position}
      onPointerDown={onPointerDown}
      onPointerMove={onPointerMove}
      onLostPointerCapture={() => {
        drag.current = undefined;
      }}
      onKeyDown={onKeyDown}
    />
  );
}
