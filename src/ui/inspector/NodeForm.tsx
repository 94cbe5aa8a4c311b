import type { ReactElement } from 'react';
import { unmarked } from '../../elaborate/twins';
import { moduleNamed, selectionOf } from '../../edit/change';
import { containsModule, nameBeside, renameNode, setProperty } from '../../edit/nodes';
import { setArgument } from '../../edit/parameters';
import { parseCount } from '../../edit/values';
import { findModule, type Count, type Model, type ModelNode } from '../../model/model';
import { grouped, plural } from '../../model/names';
import { describePacket } from '../../packets/layout';
import { isPortNode, PRIMITIVES, propertiesOf } from '../../primitives/registry';
import { ClockField } from '../clocks/forms';
import { followPacket } from '../debug/commands';
import { DriveForm } from '../debug/DriveForm';
import { PortActions } from '../declarations/PortActions';
import { ALIGN, TURN } from '../editing/arrange';
import { ARRAYS } from '../editing/arrays';
import { DRAW } from '../editing/draw';
import { MODULES } from '../editing/modules';
import { CountField, Section, SelectField, TextField } from '../fields/fields';
import { useNames } from '../fields/names';
import { SHOW_RULES } from '../machines/commands';
import { useCopyName } from '../state/copies';
import { useDocument, type Change } from '../state/document';
import { useMarks } from '../state/marks';
import { isMachine } from '../state/rules';
import { useRun } from '../state/run';
import { useTimeUnit } from '../state/timeUnit';
import { PROPERTIES } from '../properties/commands';
import { WAVES } from '../waves/commands';
import { CommandButton } from '../widgets/CommandButton';
import { manualEntryOf } from '../widgets/manual';
import { onDemand } from '../widgets/onDemand';
import { OptionalButton } from '../widgets/OptionalButton';
import { CopiesForm } from './CopiesForm';
import { Ports } from './Ports';
import { ProblemNotes } from './ProblemNotes';
import { PropertyField } from './PropertyField';

const MachineFields = onDemand('The form', async () => (await import('../machines/MachineFields')).MachineFields);

/** The rest of a port's properties act only in the top module. */
const INTERFACE_PROPERTIES = ['type', 'bundle', 'optional', 'side'];

/** The properties that all the nodes have, and that have an effect on them. */
function SharedProperties({ nodes }: { nodes: readonly ModelNode[] }): ReactElement[] {
  const atTop = useDocument(({ model, location }) => location.module === model.top);
  const active = (node: ModelNode): ReturnType<typeof propertiesOf> =>
    propertiesOf(node.kind).filter(([name, { applies }]) => {
      if (isPortNode(node) && !atTop && !INTERFACE_PROPERTIES.includes(name)) return false;
      // A bundle's members have types of their own.
      if (name === 'type' && node.bundle && !node.type) return false;
      return applies?.(node) ?? true;
    });
  return active(nodes[0])
    .filter(([name, { type }]) =>
      nodes.every((node) => active(node).some(([other, property]) => other === name && property.type === type)),
    )
    .map(([name, property]) => <PropertyField key={name} nodes={nodes} name={name} property={property} />);
}

function InstanceFields({ nodes }: { nodes: readonly ModelNode[] }): ReactElement {
  const model = useDocument((state) => state.model);
  const host = useDocument((state) => state.location.module);
  const problems = useMarks((marks) => marks.nodes.get(nodes[0].name));
  const names = useNames(nodes[0]);
  const used = nodes.every(({ module }) => module === nodes[0].module) ? String(nodes[0].module ?? '') : '';
  const definition = findModule(model, used);
  const forEach =
    (change: (now: Model, module: string, node: string) => Model): Change =>
    (now, module) =>
      nodes.reduce((result, { name }) => change(result, module, name), now);
  const argument = (node: ModelNode, name: string): string =>
    String(new Map(Object.entries((node.args ?? {}) as Record<string, Count>)).get(name) ?? '');
  return (
    <>
      <SelectField
        label="Module"
        value={used}
        placeholder="mixed"
        problem={problems?.find(({ place }) => place.property === 'module')}
        options={model.modules.map(({ name }) => name).filter((name) => !containsModule(model, name, host))}
        edit={(to) => forEach((now, module, node) => setProperty(now, module, node, 'module', to))}
      />
      {definition?.description && <p className="muted">{definition.description}</p>}
      {Object.entries(definition?.params ?? {}).map(([name, fallback]) => {
        const mixed = nodes.some((node) => argument(node, name) !== argument(nodes[0], name));
        return (
          <CountField
            key={name}
            names={names}
            label={name}
            help="A number, or an expression over this module's parameters, the constants and the indices."
            value={mixed ? '' : argument(nodes[0], name)}
            placeholder={mixed ? 'mixed' : String(fallback)}
            problem={problems?.find(({ place }) => place.property === `args.${name}`)}
            edit={(text) => forEach((now, module, node) => setArgument(now, module, node, name, parseCount(text)))}
          />
        );
      })}
    </>
  );
}

function Values({ drawn }: { drawn: string }): ReactElement | null {
  const name = useCopyName('node', drawn);
  const queue = useRun((run) => run.snapshot?.queues.get(name));
  const received = useRun((run) => run.snapshot?.received.get(name));
  const cycle = useRun((run) => run.cycle);
  const unit = useTimeUnit();
  if (received !== undefined) {
    return (
      <Section title="So far">
        <p>
          Received {plural(received, 'packet')} in {plural(cycle, unit)}
          {cycle > 0 && `: ${(received / cycle).toFixed(3)} a ${unit}`}.
        </p>
      </Section>
    );
  }
  if (!queue) return null;
  return (
    <Section title={`Holds ${plural(queue.count, 'packet')}`}>
      <ol className="packets">
        {queue.packets.map((packet, k) => (
          <li key={k}>
            <button
              className="list-button"
              title="Follow this packet"
              onClick={() => followPacket({ queue: name, slot: k })}
            >
              <code>{describePacket(packet)}</code>
            </button>
          </li>
        ))}
      </ol>
      {queue.count > queue.packets.length && (
        <p className="muted">and {grouped(queue.count - queue.packets.length)} more</p>
      )}
    </Section>
  );
}

const Properties = ({ nodes }: { nodes: readonly ModelNode[] }): ReactElement =>
  nodes.every(({ kind }) => kind === 'instance') ? (
    <InstanceFields nodes={nodes} />
  ) : (
    <SharedProperties nodes={nodes} />
  );

const Turns = (): ReactElement[] =>
  Object.values(TURN).map((command) => <CommandButton key={command.label} command={command} />);

export function NodeForm({ node }: { node: ModelNode }): ReactElement {
  const problems = useMarks((marks) => marks.nodes.get(node.name));
  const primitive = PRIMITIVES.get(node.kind);
  return (
    <>
      <h2>{primitive?.title ?? 'Instance'}</h2>
      {primitive && (
        <p className="muted">
          {primitive.help}{' '}
          <a href={manualEntryOf(primitive)} target="_blank" rel="noopener">
            More in the manual
          </a>
        </p>
      )}
      <ProblemNotes problems={problems} />
      <TextField
        label="Name"
        value={unmarked(node.name)}
        edit={(text) => (model, module) => {
          const name = nameBeside(moduleNamed(model, module), node, text);
          return { model: renameNode(model, module, node.name, name), selection: selectionOf({ nodes: [name] }) };
        }}
      />
      {isMachine(node) && <CommandButton command={SHOW_RULES} showLabel />}
      {isMachine(node) && <MachineFields node={node} />}
      <Properties nodes={[node]} />
      <PortActions />
      <ClockField nodes={[node]} />
      <CopiesForm nodes={[node]} />
      <DriveForm node={node} />
      <Values drawn={node.name} />
      <Ports node={node} />
      <div className="actions">
        <Turns />
        <CommandButton command={WAVES.addSelected} />
        <OptionalButton command={WAVES.addAllCopies} />
        <OptionalButton command={PROPERTIES.assertOn} showLabel />
        {isPortNode(node) && <CommandButton command={MODULES.portUp} />}
        {isPortNode(node) && <CommandButton command={MODULES.portDown} />}
        {!primitive && <CommandButton command={MODULES.enter} showLabel />}
        {!primitive && <CommandButton command={MODULES.inline} showLabel />}
        {!primitive && <CommandButton command={ARRAYS.unique} showLabel />}
      </div>
    </>
  );
}

export function NodesForm({ nodes }: { nodes: readonly ModelNode[] }): ReactElement {
  return (
    <>
      <h2>{plural(nodes.length, 'node')}</h2>
      <Properties nodes={nodes} />
      <PortActions />
      <ClockField nodes={nodes} />
      <CopiesForm nodes={nodes} />
      <Section title="Arrange">
        <div className="actions">
          {ALIGN.map((command) => (
            <CommandButton key={command.label} command={command} />
          ))}
          <Turns />
        </div>
      </Section>
      <div className="actions">
        <CommandButton command={MODULES.group} showLabel />
        {nodes.length === 2 && <CommandButton command={DRAW.connect} showLabel />}
      </div>
    </>
  );
}
