import { useEffect, useEffectEvent, type ComponentType, type ReactNode } from 'react';
import { create } from 'zustand';
import { notify } from '../state/notices';

interface Waiting {
  /** Shown until the part is there. */
  readonly fallback?: ReactNode;
  onFailure?(): void;
}

export interface OnDemand<Props> {
  (props: Props & Waiting): ReactNode;
  /** Fetches the part before it is shown, so that it then appears at once. */
  preload(): Promise<void>;
}

let styles: Promise<void> | undefined;

async function addStyles(): Promise<void> {
  const sheet = document.createElement('style');
  sheet.textContent = (await import('../styles/onDemand.css?inline')).default;
  document.head.append(sheet);
}

/**
 * A component whose code is fetched when it is first shown. `what` names it for the user. Unlike with React's `lazy`,
 * a failure leaves the rest of the screen standing.
 */
export function onDemand<Props extends object>(
  what: string,
  load: () => Promise<ComponentType<Props>>,
): OnDemand<Props> {
  const usePart = create<{ Part?: ComponentType<Props> }>(() => ({}));
  const preload = async (): Promise<void> => {
    styles ??= addStyles();
    const [Part] = await Promise.all([load(), styles]);
    usePart.setState({ Part });
  };
  const fetchPart = async (): Promise<boolean> => {
    try {
      await preload();
      return true;
    } catch {
      notify({
        key: 'part',
        tone: 'error',
        text: `${what} could not be loaded. Check the connection, then reload the page.`,
        // A browser remembers a failed import for as long as the page lives.
        action: { label: 'Reload', run: () => location.reload() },
      });
      return false;
    }
  };
  function Loaded({ fallback, onFailure, ...props }: Props & Waiting): ReactNode {
    const { Part } = usePart();
    const fail = useEffectEvent(() => onFailure?.());
    useEffect(() => {
      if (Part) return;
      let shown = true;
      void fetchPart().then((loaded) => {
        if (!loaded && shown) fail();
      });
      return () => {
        shown = false;
      };
    }, [Part]);
    return Part ? <Part {...(props as Props)} /> : fallback;
  }
  return Object.assign(Loaded, { preload });
}
