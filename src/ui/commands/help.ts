import { BookOpen, Compass, Keyboard, Search, Terminal } from 'lucide-react';
import { showDialog } from '../state/screen';
import { goToStop } from '../tour/progress';
import { type Command } from '../widgets/command';
import { MANUAL_INDEX } from '../widgets/manual';
export const HELP = {
  commands: {
    label: 'All commands',
    icon: Terminal,
    keys: ['Mod+K'],
    inFields: true,
    run: () => showDialog({ kind: 'commands' }),
  },
  find: {
    label: 'Find by name',
    icon: Search,
    keys: ['Mod+F'],
    inFields: true,
    run: () => showDialog({ kind: 'find' }),
  },
  manual: { label: 'Open the manual', icon: BookOpen, run: () => window.open(MANUAL_INDEX, '_blank', 'noopener') },
  tour: { label: 'Take the tour', icon: Compass, run: () => goToStop(0) },
  shortcuts: { label: 'Keyboard shortcuts', icon: Keyboard, keys: ['?'], run: () => showDialog({ kind: 'shortcuts' }) },
} satisfies Record<string, Command>;
