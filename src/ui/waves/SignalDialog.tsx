import { Check } from 'lucide-react';
import { useMemo, type ReactElement } from 'react';
import { channelTitle } from '../../drawing/channelTitle';
import { compositesOf, signalsOf } from '../../edit/signals';
import { rowsOf } from '../../edit/waves';
import type { WaveRow } from '../../model/model';
import { grouped } from '../../model/names';
import { addGroups, addRows, changeRows, keyOf, signalOf } from '../run/waveRows';
import { useDocument } from '../state/document';
import { type Choice } from '../state/screen';
import { Picker } from '../widgets/Picker';

export function SignalDialog(): ReactElement {
  const model = useDocument((state) => state.model);
  const choices = useMemo(() => {
    const shown = new Set(rowsOf(model).map(keyOf));
    const titleOf = (row: WaveRow): string =>
      row.channel === undefined ? signalOf(row).path : channelTitle(model, row.channel);
    const choiceOf = (row: WaveRow, hint: string = signalOf(row).kind): Choice & { path: string } => ({
      path: signalOf(row).path,
      label: titleOf(row),
      // Messages and files know a channel by its path, so that finds it too.
      keywords: signalOf(row).path,
      hint,
      aside: shown.has(keyOf(row)) && <Check aria-label="shown" />,
      choose: () =>
        shown.has(keyOf(row))
          ? changeRows((rows) => rows.filter((other) => keyOf(other) !== keyOf(row)))
          : addRows([row]),
    });
    const { bundles, arrays } = compositesOf(model);
    const groups = [...arrays].map(([label, rows]) => ({
      path: label,
      label: rows[0].channel === undefined ? label : channelTitle(model, label),
      keywords: label,
      hint: `all ${grouped(rows.length)} copies, as a group`,
      choose: () => addGroups(new Map([[label, rows]])),
    }));
    const singles = [...bundles.map((row) => choiceOf(row, 'bundle')), ...signalsOf(model).map((row) => choiceOf(row))];
    const depthOf = ({ path }: { path: string }): number => path.split('.').length;
    return [...groups, ...singles].sort((a, b) => depthOf(a) - depthOf(b));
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
