// Where the user was in each stored document.
import { useWaveView } from '../run/waveView';
import { setViewport, useCamera, type Viewport } from '../state/camera';
import { goTo, useDocument } from '../state/document';
import type { Location } from '../state/location';
import { recall, remember } from '../state/preferences';
import { goToCycle, useRun } from '../state/run';

interface View {
  readonly location: Location;
  readonly viewport?: Viewport;
  readonly cycle: number;
  readonly waves: { readonly start: number; readonly cycleWidth: number };
}

export function saveView(id: string): void {
  const { viewport, fitted } = useCamera.getState();
  const { start, cycleWidth } = useWaveView.getState();
  const view: View = {
    location: useDocument.getState().location,
    viewport: fitted ? undefined : viewport,
    cycle: useRun.getState().cycle,
    waves: { start, cycleWidth },
  };
  remember(`view.${id}`, view);
}

export function restoreView(id: string): void {
  const view = recall<View>(`view.${id}`);
  if (!view) return;
  goTo(view.location);
  if (view.viewport) setViewport(view.viewport);
  useWaveView.setState(view.waves);
  // This stretch has been run before, so no assertion stops it.
  useRun.setState({ furthest: view.cycle });
  goToCycle(view.cycle);
}

export function forgetView(id: string): void {
  remember(`view.${id}`, undefined);
}
