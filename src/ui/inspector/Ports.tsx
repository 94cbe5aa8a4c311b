import { useState, type ReactElement } from 'react';
import { channelAt, selectionOf } from '../../edit/change';
import { connect, freePorts, reconnect } from '../../edit/channels';
import { removeItems } from '../../edit/nodes';
import type { ModelNode } from '../../model/model';
import { portsOf } from '../../primitives/registry';
import { Section, SelectField } from '../fields/fields';
import { currentModule, useDocument, type Change } from '../state/document';

export const MAX_OPTIONS = 200;
/** In a larger module, finding the free ports is put off until one of the lists is used. */
const MAX_NODES_SEARCHED = 2000;

/** What each port is wired to. This is how to connect without a pointer. */
export function Ports({ node }: { node: ModelNode }): ReactElement {
  const model = useDocument((state) => state.model);
  const host = useDocument(currentModule);
  const [used, setUsed] = useState(false);
  const listed = used || host.nodes.length <= MAX_NODES_SEARCHED;
  const fields = (['inputs', 'outputs'] as const).flatMap((side) => {
    const free = listed ? freePorts(model, host, side === 'inputs' ? 'outputs' : 'inputs').slice(0, MAX_OPTIONS) : [];
    return portsOf(node, model)[side].map((port) => {
      const end = `${node.name}.${port}`;
      const channel = channelAt(host, end);
      const other = channel?.[side === 'inputs' ? 'from' : 'to'];
      const wire =
        (far: string): Change =>
        (now, module) => {
          const from = side === 'inputs' ? far : end;
          const to = side === 'inputs' ? end : far;
          if (!channel) return connect(now, module, from, to);
          return far === ''
            ? removeItems(now, module, selectionOf({ channels: [channel.name] }))
            : reconnect(now, module, channel.name, from, to);
        };
      return (
        <SelectField
          key={port}
          label={`${port} ${side === 'inputs' ? '←' : '→'}`}
          value={other ?? ''}
          options={[['', 'open'], ...(other ? [other] : []), ...free]}
          edit={wire}
        />
      );
    });
  });
  return (
    <Section title="Ports">
      <div className="inline-fields" onFocus={() => setUsed(true)} onPointerDown={() => setUsed(true)}>
        {fields}
      </div>
    </Section>
  );
}
