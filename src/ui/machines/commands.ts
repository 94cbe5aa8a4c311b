import { Table2 } from 'lucide-react';
import { selectedNodes } from '../state/navigation';
import { isMachine, showRules } from '../state/rules';
import { selected } from '../state/selection';
import type { Command } from '../widgets/command';

export const SHOW_RULES: Command = {
  label: 'Show the rules',
  icon: Table2,
  keys: ['Enter'],
  enabled: () => selected().nodes.size === 1 && selectedNodes().every(isMachine),
  run: () => showRules(selectedNodes()[0].name),
};
