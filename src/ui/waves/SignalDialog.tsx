import { Check } from 'lucide-react';
import { useMemo, type ReactElement } from 'react';
import { rowsOf, signalsOf } from '../../edit/waves';
import { addRows, changeRows, keyOf } from '../run/waveRows';
import { useDocument } from '../state/document';
import { type Choice } from '../state/screen';
import { Picker } from '../widgets/Picker';

export function SignalDialog(): ReactElement {
  const model = useDocument((state) => state.model);
  const choices = useMemo(() => {
    const shown = new Set(rowsOf(model).map(keyOf));
    return signalsOf(model).map((row): Choice => ({
      label: row.channel ?? row.clock ?? row.queue!,
      hint: row.clock !== undefined ? 'clock' : row.channel === undefined ? 'queue' : 'channel',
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
