import { Check } from 'lucide-react';
import { useMemo, type ReactElement } from 'react';
import { rowsOf, signalsOf } from '../../edit/waves';
import { addRows, changeRows, keyOf, signalOf } from '../run/waveRows';
import { useDocument } from '../state/document';
import { type Choice } from '../state/screen';
import { Picker } from '../widgets/Picker';

export function SignalDialog(): ReactElement {
  const model = useDocument((state) => state.model);
  const choices = useMemo(() => {
    const shown = new Set(rowsOf(model).map(keyOf));
    return signalsOf(model).map((row): Choice => ({
      label: signalOf(row).path,
      hint: signalOf(row).kind,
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
