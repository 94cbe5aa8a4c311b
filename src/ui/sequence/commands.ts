import { ArrowRightLeft } from 'lucide-react';
import { useScreen } from '../state/screen';
import type { Command } from '../widgets/command';

export const SEQUENCE_CHART: Command = {
  label: 'Show the sequence chart',
  icon: ArrowRightLeft,
  look: () => useScreen.getState().sequence === true && { label: 'Hide the sequence chart', icon: ArrowRightLeft },
  run: () => useScreen.setState(({ sequence }) => ({ sequence: !sequence })),
};
