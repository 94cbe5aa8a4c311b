// One property of one or more nodes. Its control follows from the property's type.
import { Plus, X } from 'lucide-react';
import type { ReactElement } from 'react';
import type { Problem } from '../../compile/problems';
import { pinsOf } from '../../drawing/pins';
import { shifted } from '../../edit/arrays/algebra';
import { USUAL_ROUTE, wiresAt } from '../../edit/arrays/terminals';
import { EditError } from '../../edit/change';
import { removeCondition, setProperty, setRouting } from '../../edit/nodes';
import { namesInText } from '../../edit/formulas';
import { formatPackets, isPacketList, parsePackets } from '../../edit/packetLists';
import { parseCount, parseInteger, parseRate } from '../../edit/values';
import type { Count, ModelNode, Packet } from '../../model/model';
import { MAX_PORTS } from '../../primitives/definition';
import type { Property } from '../../primitives/properties';
import { itemPorts, portsOf } from '../../primitives/registry';
import type { Offer } from '../fields/completion';
import { CheckField, CountField, ExpressionField, SelectField, TextField, type Scope } from '../fields/fields';
import { useNames } from '../fields/names';
import { copyName } from '../state/copies';
import { currentModule, edit, useDocument, type Change } from '../state/document';
import { useRun } from '../state/run';
import { IconButton } from '../widgets/IconButton';
import { useProblemsOf } from './problems';

interface Props {
  readonly nodes: readonly ModelNode[];
  readonly name: string;
  readonly property: Property;
}

const MIXED = 'mixed';

function emitHint({ type }: ModelNode): string {
  return type ? 'the whole type; or dst == 0' : 'tokens; or dst in [0..3]';
}

function useScope(node: ModelNode): Scope {
  const types = useRun((run) => run.facts?.types);
  const model = useDocument((state) => state.model);
  const module = useDocument(currentModule);
  const params = useNames(node);
  const inputs = pinsOf(model, module, node)
    .filter(({ isInput }) => isInput)
    .map((pin) => {
      const wire = wiresAt(model, module, { node, pin }).at(0);
      return wire && types?.get(copyName('channel', wire.channel.name));
    });
  return { inputs, params };
}

export function PropertyField({ nodes, name, property }: Props): ReactElement {
  const [first] = nodes;
  const { type, label, help, fallback, options } = property;
  const model = useDocument((state) => state.model);
  const scope = useScope(first);
  const names = useNames(first);
  const problems = useProblemsOf(nodes).filter(({ place }) => place.property === name);

  const mixed = nodes.some(
    (node) => JSON.stringify(node[name] ?? fallback) !== JSON.stringify(first[name] ?? fallback),
  );
  const value = mixed ? undefined : (first[name] ?? fallback);
  const set =
    (to: unknown): Change =>
    (now, module) =>
      nodes.reduce((result, node) => setProperty(result, module, node.name, name, to), now);
  const common = { label, help, problem: problems[0], placeholder: mixed ? MIXED : undefined };
  const isPackets = Array.isArray(value) && (type === 'emit' || type === 'init');
  const text = isPackets ? formatPackets(value as Packet[]) : String(value ?? '');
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
      return <CountField {...common} names={names} value={text} edit={(typed) => set(parseCount(typed))} />;
    case 'ports':
      return <PortCount {...common} names={names} value={text} set={set} />;
    case 'rate':
      return <TextField {...common} live value={text} edit={(typed) => set(parseRate(typed))} />;
    case 'pattern':
      return <TextField {...common} live value={text} edit={set} />;
    case 'integer':
      return <Routing {...{ nodes, common, scope, text }} />;
    case 'type':
    case 'bundle': {
      const declared = Object.keys((type === 'type' ? model.types : model.bundles) ?? {});
      if (declared.length === 0 && text === '') return <></>;
      const none = ['', type === 'type' ? 'inferred' : 'none'] as const;
      return <SelectField {...common} value={mixed ? MIXED : text} options={[none, ...declared]} edit={set} />;
    }
    // A machine has a form and a table of its own.
    case 'names':
    case 'variables':
    case 'rules':
      return <></>;
    case 'choice':
      return <SelectField {...common} value={text} options={options ?? []} edit={set} />;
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
          placeholder={mixed ? MIXED : emitHint(first)}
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
      if (mixed || typeof first.outputs === 'string' || others.some(({ length }) => length !== ports.length))
        return <></>;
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

interface Common {
  readonly label: string;
  readonly help: string;
  readonly placeholder?: string;
  readonly problem?: Problem;
}

/** Whether a switch routes by conditions or by a number, and by which. */
function Routing({
  nodes,
  common,
  scope,
  text,
}: {
  nodes: readonly ModelNode[];
  common: Common;
  scope: Scope;
  text: string;
}): ReactElement {
  const byNumber = nodes.some(({ by }) => by);
  const route =
    (by: string | undefined): Change =>
    (model, module) => {
      if (by?.trim() === '') throw new EditError('Type the number of the output that a packet takes, such as dst.');
      return nodes.reduce((result, { name }) => setRouting(result, module, name, by), model);
    };
  return (
    <>
      <SelectField
        label="Routing"
        value={byNumber ? 'by a number' : 'by conditions'}
        options={['by conditions', 'by a number']}
        edit={(choice) => route(choice === 'by a number' ? USUAL_ROUTE : undefined)}
      />
      {byNumber && <ExpressionField {...common} scope={scope} value={text} edit={route} />}
    </>
  );
}

/** A formula must read known names only: a slip of the finger would leave the node without its ports. */
function parsePortCount(text: string, names: readonly Offer[]): Count {
  const read = namesInText(text);
  const isFormula = read.length > 0 && read.every((name) => names.some(({ label }) => label === name));
  if (isFormula) return text;
  if (read.length > 0 && names.length > 0)
    throw new EditError(`Type a whole number, or a formula over ${names.map(({ label }) => label).join(', ')}.`);
  return parseInteger(text, 1, MAX_PORTS);
}

function PortCount({
  names,
  value,
  set,
  ...common
}: Common & { names: readonly Offer[]; value: string; set(to: Count): Change }): ReactElement {
  return (
    <div className="row top">
      <CountField
        {...common}
        live={false}
        names={names}
        value={value}
        edit={(typed) => set(parsePortCount(typed.trim(), names))}
      />
      <IconButton
        icon={Plus}
        label="Add a port"
        data-repeats
        disabled={value === '' || Number(value) >= MAX_PORTS}
        onClick={() => edit(set(parseCount(shifted(value, 1)) ?? 1))}
      />
    </div>
  );
}
