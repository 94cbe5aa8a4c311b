import { useMemo, type ReactElement } from 'react';
import { expandedAt } from '../../edit/signals';
import { joinPath } from '../../model/model';
import { useDocument } from '../state/document';
import { locate, splitPath } from '../state/location';
import { goToItem, goToPlace } from '../state/navigation';
import { type Choice } from '../state/screen';
import { execute, isEnabled, lookOf } from '../widgets/command';
import { describeKeys } from '../widgets/keys';
import { Modal } from '../widgets/Modal';
import { Picker } from '../widgets/Picker';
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

export function CommandPalette(): ReactElement {
  const choices = Object.entries(MENUS).flatMap(([menu, commands]) =>
    commands.filter(isEnabled).map((command): Choice => ({
      label: lookOf(command).label,
      hint: menu,
      aside: command.keys && <kbd>{describeKeys(command.keys[0])}</kbd>,
      choose: () => execute(command),
    })),
  );
  return <Picker title="Commands" description="Everything that can be done with this selection." choices={choices} />;
}

/** For a text such as `P.do`, all that lies in the instance `P`, by path. For `q[`, the top module's copies. */
function atPath(search: string): Choice[] {
  const [instance] = splitPath(search);
  const { model } = useDocument.getState();
  const namesCopy = model.version > 1 && /[[:]/.test(search);
  const expanded = instance !== '' || namesCopy ? expandedAt(model, instance) : undefined;
  if (!expanded) return [];
  const module = expanded.plain;
  const choice = (item: 'node' | 'channel', name: string, kind: string): Choice => {
    const path = joinPath(instance, name);
    return { label: path, hint: `${kind} in ${module.name}`, choose: () => goToItem(item, path) };
  };
  return [
    ...[...expanded.bundlePorts].map(([name, { kind }]) => choice('node', name, kind)),
    ...module.nodes.map(({ name, kind }) => choice('node', name, kind)),
    ...module.channels.map(({ name }) => choice('channel', name, 'channel')),
  ];
}

export function FindDialog(): ReactElement {
  const model = useDocument((state) => state.model);
  const choices = useMemo(() => {
    const { location } = useDocument.getState();
    return model.modules.flatMap(({ name: module, nodes, channels }): Choice[] => {
      const there = module === location.module ? location : locate(model, module);
      return [
        ...nodes.map(({ name, kind }) => ({
          label: name,
          hint: `${kind} in ${module}`,
          choose: () => goToPlace({ ...there, node: name }),
        })),
        ...channels.map(({ name }) => ({
          label: name,
          hint: `channel in ${module}`,
          choose: () => goToPlace({ ...there, channel: name }),
        })),
      ];
    });
  }, [model]);
  return (
    <Picker title="Find" description="A node or a channel, in any module." choices={choices} choicesFor={atPath} />
  );
}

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
