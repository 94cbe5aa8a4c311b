import { useMemo, type ReactElement } from 'react';
import { expandedAt } from '../../edit/signals';
import { joinPath } from '../../model/model';
import { useDocument } from '../state/document';
import { locate, splitPath } from '../state/location';
import { goToItem, goToPlace } from '../state/navigation';
import type { Choice } from '../state/screen';
import { execute, isEnabled, lookOf } from '../widgets/command';
import { describeKeys } from '../widgets/keys';
import { Picker } from '../widgets/Picker';
import { MENUS } from './registry';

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
