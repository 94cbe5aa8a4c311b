import { useState, type ReactElement } from 'react';
import { isMultiple, pinKey, pinsOf, type Pin } from '../../drawing/pins';
import { writeReference, type End } from '../../elaborate/ends';
import { isArray } from '../../elaborate/repeat';
import { unmarked } from '../../elaborate/twins';
import { wiresAt } from '../../edit/arrays/terminals';
import { selectionOf } from '../../edit/change';
import { connect, freePorts, keyOfEnd, reconnect } from '../../edit/channels';
import { opposite, type Attachment } from '../../edit/ends';
import { removeItems } from '../../edit/nodes';
import type { ModelNode } from '../../model/model';
import { Section, SelectField } from '../fields/fields';
import { currentModule, useDocument, type Change } from '../state/document';

export const MAX_OPTIONS = 200;
/** In a larger module, finding the free ports is put off until one of the lists is used. */
const MAX_NODES_SEARCHED = 2000;

/** An end without its node's name, as in `[2].i` or `o:flit`. */
function withoutNode({ node, port, member }: End): string {
  const copy = writeReference({ ...node, name: '' });
  const whole = writeReference({ ...port, name: unmarked(port.name) });
  const picked = member ? `${whole}:${writeReference(member)}` : whole;
  return copy === '' ? picked : `${copy}.${picked}`;
}

/** What each pin is wired to, with a row for each wire. This is how to connect without a pointer. */
export function Ports({ node }: { node: ModelNode }): ReactElement {
  const model = useDocument((state) => state.model);
  const host = useDocument(currentModule);
  const [used, setUsed] = useState(false);
  const listed = used || host.nodes.length <= MAX_NODES_SEARCHED;
  const [inputs, outputs] = (['inputs', 'outputs'] as const).map((side) =>
    listed ? freePorts(model, host, side) : [],
  );

  const row = (pin: Pin, wire: Attachment | undefined, position: number): ReactElement => {
    const end = pinKey({ node, pin });
    const isInput = wire ? wire.side === 'to' : pin.isInput;
    const other = wire && keyOfEnd(model, host, wire.channel[opposite(wire.side)]);
    const farEnd = wire?.channel[opposite(wire.side)] ?? '';
    // A reverse member runs against its pin, so a bundle can meet a pin of either direction.
    const fitting = isInput ? outputs : inputs;
    const free = (pin.bundle ? [...outputs, ...inputs] : fitting).filter((key) => key !== other && key !== end);
    const wireTo =
      (far: string): Change =>
      (now, module) => {
        const from = isInput ? far : end;
        const to = isInput ? end : far;
        if (!wire) return connect(now, module, from, to);
        return far === ''
          ? removeItems(now, module, selectionOf({ channels: [wire.channel.name] }))
          : reconnect(now, module, wire.channel.name, from, to);
      };
    return (
      <SelectField
        key={`${pin.name} ${position}`}
        label={`${wire ? withoutNode(wire.end) : unmarked(pin.name)} ${isInput ? '←' : '→'}`}
        value={other ?? ''}
        options={[
          ['', position > 0 && !wire ? 'another wire' : 'open'],
          ...(other ? [[other, farEnd] as const] : []),
          ...free.slice(0, MAX_OPTIONS),
        ]}
        edit={wireTo}
      />
    );
  };
  const fields = pinsOf(model, host, node).flatMap((pin) => {
    const wires = wiresAt(model, host, { node, pin });
    const isFree = (pin.isInput ? inputs : outputs).includes(pinKey({ node, pin }));
    const hasRoom = wires.length === 0 || ((isMultiple(pin) || isArray(node)) && isFree);
    return [...wires, ...(hasRoom ? [undefined] : [])].map((wire, position) => row(pin, wire, position));
  });
  return (
    <Section title="Ports">
      <div className="inline-fields" onFocus={() => setUsed(true)} onPointerDown={() => setUsed(true)}>
        {fields}
      </div>
    </Section>
  );
}
