// Keeps the field that colours and labels packets: the user's choice, or else a good default.
import { tellingField } from '../../packets/tellingField';
import { useDocument } from './document';
import { useRun } from './run';
import { useScreen } from './screen';

/** What the user chose for this document. Without a field, packets are plain. */
let chosen: { readonly field?: string } | undefined;

export function chooseColours(field: string | undefined): void {
  chosen = { field };
  useScreen.setState({ colourBy: field });
}

function settleField(): void {
  const known = useRun.getState().facts?.types;
  if (!known || (chosen && chosen.field === undefined)) return;
  const types = [...known.values()];
  // A packet keeps its colour when one follows it into an instance.
  const isInside = useDocument.getState().location.instance !== '';
  const kept = [chosen?.field, isInside ? useScreen.getState().colourBy : undefined].find((wanted) =>
    types.some(({ fields }) => fields.some(({ name }) => name === wanted)),
  );
  useScreen.setState({ colourBy: kept ?? tellingField(types) });
}

export function startColours(): void {
  useDocument.subscribe((now, before) => {
    if (now.origin !== before.origin) chosen = undefined;
  });
  useRun.subscribe((now, before) => {
    if (now.facts !== before.facts) settleField();
  });
}
