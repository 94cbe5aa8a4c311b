// What editing needs and the first screen does not is fetched when the user turns to the drawing, ahead of its first use.
import { WireTip } from '../canvas/overlays';
import { ChannelForm, NodeForm, NodesForm } from '../inspector/selectionForms';
import { preloadTopics } from '../state/topics';

function preloadEditing(): void {
  // A part that fails here says so when it is needed.
  void Promise.allSettled([
    ...[NodeForm, NodesForm, ChannelForm, WireTip].map((part) => part.preload()),
    preloadTopics(),
    import('../editing/pasting'),
    import('../../edit/group'),
  ]);
}

/** At the first key, or when the pointer first comes to the sheet or the palette. */
export function preloadOnApproach(): void {
  const listening = new AbortController();
  const options = { capture: true, signal: listening.signal };
  const approach = (): void => {
    listening.abort();
    preloadEditing();
  };
  const onPointer = ({ target }: Event): void => {
    if (target instanceof Element && target.closest('#sheet, .palette')) approach();
  };
  window.addEventListener('keydown', approach, options);
  window.addEventListener('pointerover', onPointer, options);
}
