import { Check } from 'lucide-react';
import { useMemo, type ReactElement } from 'react';
import { rowsOf } from '../../edit/waves';
import { findModule, joinPath, type Model, type Module, type WaveRow } from '../../model/model';
import { useDocument } from '../state/document';
import { Picker, type Choice } from '../widgets/Picker';
import { addRows, changeRows, keyOf } from './rows';

/** A model that contains itself has no end. */
const MAX_SIGNALS = 200_000;

/** Every channel and queue, nearest to the top first. */
function signalsOf(model: Model): WaveRow[] {
  const rows: WaveRow[] = [];
  const instances: [string, Module | undefined][] = [['', findModule(model, model.top)]];
  for (const [path, module] of instances) {
    if (!module || rows.length + instances.length > MAX_SIGNALS) continue;
    for (const { name } of module.channels) rows.push({ channel: joinPath(path, name) });
    for (const node of module.nodes) {
      if (node.kind === 'queue') rows.push({ queue: joinPath(path, node.name) });
      if (node.kind === 'instance') instances.push([joinPath(path, node.name), findModule(model, node.module)]);
    }
  }
  return rows;
}

export function SignalDialog(): ReactElement {
  const model = useDocument((state) => state.model);
  const choices = useMemo(() => {
    const shown = new Set(rowsOf(model).map(keyOf));
    return signalsOf(model).map((row): Choice => ({
      label: row.channel ?? row.queue!,
      hint: row.channel === undefined ? 'queue' : 'channel',
      aside: shown.has(keyOf(row)) && <Check aria-label="shown" />,
      choose: () =>
        shown.has(keyOf(row))
          ? changeRows((rows) => rows.filter((other) => keyOf(other) !== keyOf(row)))
          : addRows([row]),
    }));
  }, [model]);
  return (
    <Picker
      title="Signals"
      description="Choose a signal to show or hide it. It comes with its whole past."
      choices={choices}
      staysOpen
    />
  );
}
