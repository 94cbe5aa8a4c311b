// One property of one or more nodes. Its control follows from the property's type.
import { Plus, X } from 'lucide-react';
import type { ReactElement } from 'react';
import { channelAt } from '../../edit/change';
import { removeCondition, setProperty } from '../../edit/nodes';
import { formatPackets, isPacketList, parseCount, parseInteger, parsePackets, parseRate } from '../../edit/values';
import type { ModelNode, Packet } from '../../model/model';
import { MAX_PORTS } from '../../primitives/definition';
import type { Property } from '../../primitives/properties';
import { itemPorts, portsOf } from '../../primitives/registry';
import { CheckField, ExpressionField, SelectField, TextField, type Scope } from '../fields/fields';
import { currentModule, edit, useDocument, type Change } from '../state/document';
import { useMarks } from '../state/marks';
import { useRun } from '../state/run';
import { IconButton } from '../widgets/IconButton';

interface Props {
  readonly nodes: readonly ModelNode[];
  readonly name: string;
  readonly property: Property;
}

const MIXED = 'mixed';

function useScope(node: ModelNode): Scope {
  const types = useRun((run) => run.facts?.types);
  const model = useDocument((state) => state.model);
  const module = useDocument(currentModule);
  const inputs = portsOf(node, model).inputs.map((port) =>
    types?.get(channelAt(module, `${node.name}.${port}`)?.name ?? ''),
  );
  return { inputs, params: Object.keys(module.params ?? {}) };
}

export function PropertyField({ nodes, name, property }: Props): ReactElement {
  const [first] = nodes;
  const { type, label, help, fallback, options } = property;
  const model = useDocument((state) => state.model);
  const scope = useScope(first);
  const marks = useMarks((state) => state.nodes);
  const problems = nodes.flatMap((node) =>
    (marks.get(node.name) ?? []).filter(({ place }) => place.node === node.name && place.property === name),
  );

  const mixed = nodes.some(
    (node) => JSON.stringify(node[name] ?? fallback) !== JSON.stringify(first[name] ?? fallback),
  );
  const value = mixed ? undefined : (first[name] ?? fallback);
  const set =
    (to: unknown): Change =>
    (now, module) =>
      nodes.reduce((result, node) => setProperty(result, module, node.name, name, to), now);
  const common = { label, help, problem: problems[0], placeholder: mixed ? MIXED : undefined };
  const text = Array.isArray(value) ? formatPackets(value as Packet[]) : String(value ?? '');
  const texts = (value ?? []) as string[];
  const itemField = (item: number, itemLabel: string, all: readonly string[], placeholder?: string): ReactElement => (
    <ExpressionField
      key={item}
      {...{ help, scope, placeholder }}
      label={itemLabel}
      value={all[item]}
      problem={problems.find(({ place }) => (place.item ?? 0) === item)}
      edit={(typed) => set(all.with(item, typed))}
    />
  );

  switch (type) {
    case 'count':
      return <TextField {...common} live value={text} edit={(typed) => set(parseCount(typed))} />;
    case 'ports':
      return <PortCount {...common} value={text} set={set} />;
    case 'rate':
      return <TextField {...common} live value={text} edit={(typed) => set(parseRate(typed))} />;
    case 'pattern':
    case 'integer':
    case 'type':
    case 'bundle':
      return <TextField {...common} live value={text} edit={set} />;
    case 'choice':
      return <SelectField {...common} value={text} options={options!} edit={set} />;
    case 'flag':
      return <CheckField {...common} value={value as boolean | undefined} edit={set} />;
    case 'init':
      return (
        <ExpressionField
          {...common}
          scope={scope}
          value={text}
          edit={(typed) => set(isPacketList(typed) ? parsePackets(typed) : parseCount(typed))}
        />
      );
    case 'emit':
      return (
        <ExpressionField
          {...common}
          scope={scope}
          value={text}
          placeholder={mixed ? MIXED : 'tokens; or dst in [0..3]'}
          edit={(typed) => set(isPacketList(typed) ? parsePackets(typed) : typed)}
        />
      );
    case 'rewrite':
      return (
        <ExpressionField
          {...common}
          scope={scope}
          value={text}
          placeholder={mixed ? MIXED : 'no change; or dst := src'}
          edit={set}
        />
      );
    case 'condition':
      return (
        <ExpressionField {...common} scope={scope} value={text} placeholder={mixed ? MIXED : 'never'} edit={set} />
      );
    case 'rewrites': {
      const [ports, ...others] = nodes.map((node) => itemPorts(property, portsOf(node, model)));
      if (mixed || others.some(({ length }) => length !== ports.length)) return <></>;
      const all = ports.map((_, k) => texts[k] ?? '');
      return <>{ports.map((port, k) => itemField(k, `Rewrite at ${port}`, all, 'no change'))}</>;
    }
    case 'conditions': {
      if (mixed) return <></>;
      const ports = itemPorts(property, portsOf(first, model));
      const side = property.byInput ? 'input' : 'output';
      const remove =
        (item: number): Change =>
        (now, module) =>
          nodes.reduce((result, node) => removeCondition(result, module, node.name, name, item), now);
      return (
        <>
          {texts.map((_, k) => (
            <div key={k} className="row top">
              {itemField(k, `Condition for ${ports[k]}`, texts)}
              <IconButton
                icon={X}
                label={`Remove ${side} ${ports[k]}`}
                disabled={texts.length === 1}
                onClick={() => edit(remove(k))}
              />
            </div>
          ))}
          <p className="muted">All other packets go {property.byInput ? 'on alone' : `to o${texts.length}`}.</p>
          <button className="button" onClick={() => edit(set([...texts, 'false']))}>
            <Plus aria-hidden /> Add an {side}
          </button>
        </>
      );
    }
  }
}

function PortCount({
  label,
  help,
  placeholder,
  value,
  set,
}: {
  label: string;
  help: string;
  placeholder?: string;
  value: string;
  set(to: number): Change;
}): ReactElement {
  const count = Number(value);
  return (
    <div className="row top">
      <TextField {...{ label, help, placeholder, value }} edit={(typed) => set(parseInteger(typed, 1, MAX_PORTS))} />
      <IconButton
        icon={Plus}
        label="Add a port"
        data-repeats
        disabled={!(count >= 1 && count < MAX_PORTS)}
        onClick={() => edit(set(count + 1))}
      />
    </div>
  );
}
