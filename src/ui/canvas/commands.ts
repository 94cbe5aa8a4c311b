import { Map, Maximize, Moon, Sun, ZoomIn, ZoomOut } from 'lucide-react';
import { zoomBy, zoomToFit } from '../state/camera';
import { focusCanvas } from '../state/focus';
import { setPreference, showTab, useScreen } from '../state/screen';
import type { Command } from '../widgets/command';

const isDark = (): boolean => useScreen.getState().theme === 'dark';

export const VIEW = {
  zoomIn: { label: 'Zoom in', icon: ZoomIn, keys: ['+', '='], run: () => zoomBy(1.25) },
  zoomOut: { label: 'Zoom out', icon: ZoomOut, keys: ['-'], run: () => zoomBy(0.8) },
  fit: { label: 'Zoom to fit', icon: Maximize, keys: ['F'], run: zoomToFit },
  minimap: {
    label: 'Show the minimap',
    icon: Map,
    look: () => useScreen.getState().minimap && { label: 'Hide the minimap', icon: Map },
    run: () => setPreference('minimap', !useScreen.getState().minimap),
  },
  theme: {
    label: 'Dark theme',
    icon: Moon,
    look: () => isDark() && { label: 'Light theme', icon: Sun },
    run: () => setPreference('theme', isDark() ? 'light' : 'dark'),
  },
  problems: { label: 'Show the problems', run: () => showTab('problems') },
  canvas: { label: 'Put the keyboard on the canvas', keys: ['Escape'], inFields: true, run: focusCanvas },
} satisfies Record<string, Command>;
