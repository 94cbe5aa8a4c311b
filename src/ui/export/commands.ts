import { AudioWaveform, Code, Cpu, FileText, Image, Link } from 'lucide-react';
import { canRun } from '../state/run';
import { showDialog, useScreen } from '../state/screen';
import type { Command } from '../widgets/command';
import { exportRtl } from './rtl';

export const EXPORT = {
  rtl: { label: 'Export RTL', icon: Cpu, enabled: canRun, run: exportRtl },
  preview: {
    label: 'Show the RTL and its options',
    icon: Code,
    keys: ['X'],
    look: () => useScreen.getState().rtl === true && { label: 'Hide the RTL', icon: Code },
    run: () => useScreen.setState(({ rtl }) => ({ rtl: !rtl })),
  },
  diagram: { label: 'Diagram as SVG, PNG or DOT', icon: Image, run: () => showDialog({ kind: 'diagram' }) },
  waves: {
    label: 'Waves as SVG, PNG or WaveDrom',
    icon: AudioWaveform,
    enabled: canRun,
    run: () => showDialog({ kind: 'waves' }),
  },
  vcd: { label: 'Waves as VCD', enabled: canRun, run: async () => (await import('./long')).exportVcd() },
  document: {
    label: 'Design document as HTML',
    icon: FileText,
    run: async () => (await import('./long')).exportDesignDocument(),
  },
  share: { label: 'Share', icon: Link, run: () => showDialog({ kind: 'share' }) },
} satisfies Record<string, Command>;
