import type { ReactElement } from 'react';
import { describeKeys } from '../widgets/keys';
import { Modal } from '../widgets/Modal';
import { MENUS } from './registry';

const GESTURES = [
  ['Pan', 'Scroll, or Space+drag'],
  ['Zoom', 'Ctrl+scroll, or pinch'],
  ['Add to the selection', 'Shift+click'],
  ['Connect, or move a wire’s end', 'Drag a port'],
  ['Bend a wire', 'Drag it'],
  ['Abort a drag', 'Esc'],
  ['Second cursor in the waves', 'Shift+click'],
];

export function ShortcutSheet(): ReactElement {
  const sections = Object.entries(MENUS).map(([title, commands]): [string, string[][]] => [
    title,
    commands.flatMap(({ label, keys }) => (keys ? [[label, describeKeys(keys[0])]] : [])),
  ]);
  return (
    <Modal title="Keyboard shortcuts" description="They work on any keyboard layout." wide>
      <div className="shortcuts" tabIndex={0}>
        {[...sections, ['Pointer', GESTURES] as const].map(([title, rows]) => (
          <div key={title}>
            <h3>{title}</h3>
            {rows.map(([label, keys]) => (
              <p key={label}>
                {label}
                <kbd>{keys}</kbd>
              </p>
            ))}
          </div>
        ))}
      </div>
    </Modal>
  );
}
