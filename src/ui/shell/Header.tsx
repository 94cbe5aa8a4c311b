import { ChevronDown, Menu } from 'lucide-react';
import { type ReactElement } from 'react';
import { VIEW } from '../canvas/commands';
import { HELP } from '../commands/help';
import { EDIT } from '../editing/edit';
import { EXPORT } from '../export/commands';
import { FILE } from '../files/commands';
import { openFiles } from '../files/open';
import { FILE_INPUT_ID } from '../storage/disk';
import { Title } from '../storage/Title';
import { CommandButton } from '../widgets/CommandButton';
import { onDemand } from '../widgets/onDemand';
import { PopupButton } from '../widgets/PopupButton';
import { ROOM } from '../commands/room';
import { Transport } from './Transport';

const MainMenu = onDemand('The menu', async () => (await import('../commands/menus')).MainMenu);
const ExportMenu = onDemand('The menu', async () => (await import('../commands/menus')).ExportMenu);

export function Header(): ReactElement {
  return (
    <header className="header">
      <div className="row">
        <h1>
          <img src="favicon.svg" alt="Garland" width={24} height={24} />
        </h1>
        <PopupButton popup={MainMenu} icon={Menu} label="Menu" />
        <Title />
        <CommandButton command={FILE.new} className="optional" />
        <CommandButton command={FILE.open} className="optional" />
        {[FILE.save, EDIT.undo, EDIT.redo].map((command) => (
          <CommandButton key={command.label} command={command} />
        ))}
      </div>
      <Transport />
      <div className="row end">
        <CommandButton command={HELP.commands} className="optional" />
        <CommandButton command={HELP.manual} className="optional" />
        <CommandButton command={VIEW.theme} className="optional" />
        <CommandButton command={ROOM.present} />
        <CommandButton command={FILE.examples} showLabel />
        <CommandButton command={EXPORT.share} showLabel className="optional-label" />
        <div className="split">
          <CommandButton command={EXPORT.rtl} showLabel className="primary" />
          <PopupButton popup={ExportMenu} icon={ChevronDown} label="Other formats" className="button primary" />
        </div>
      </div>
      <CommandButton command={ROOM.stopPresenting} className="stop-presenting" />
      <input
        id={FILE_INPUT_ID}
        type="file"
        hidden
        multiple
        onChange={({ target }) => {
          // So that the same file can be chosen again.
          void openFiles([...(target.files ?? [])]).finally(() => (target.value = ''));
        }}
      />
    </header>
  );
}
