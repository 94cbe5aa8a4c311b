// The dock's tab for a machine: its table of rules and its state diagram.
import { Download, Table2, Waypoints } from 'lucide-react';
import { useSyncExternalStore, type ReactElement } from 'react';
import { unmarked } from '../../elaborate/twins';
import { drawnMachine } from '../../model/machine';
import type { ModelNode } from '../../model/model';
import { describeValue } from '../../model/values';
import { useCopyName } from '../state/copies';
import { reportError } from '../state/notices';
import { useRulesView } from '../state/rules';
import { download } from '../storage/disk';
import { IconButton } from '../widgets/IconButton';
import { describeKeys } from '../widgets/keys';
import { act, RULE_ACTIONS, within } from './ruleActions';
import { RuleTable } from './RuleTable';
import { layOut, StateDiagram } from './StateDiagram';
import { useMachineAt, useMachineOnShow, useMachineValue } from './subject';

const WIDE = '(min-width: 1800px)';

function onWidthChange(listener: () => void): () => void {
  const query = matchMedia(WIDE);
  query.addEventListener('change', listener);
  return () => query.removeEventListener('change', listener);
}

function useViews(): { table: boolean; diagram: boolean; isWide: boolean } {
  const isWide = useSyncExternalStore(onWidthChange, () => matchMedia(WIDE).matches);
  const views = useRulesView((view) => view.views) ?? { table: true, diagram: isWide };
  return { table: views.table, diagram: views.diagram && (isWide || !views.table), isWide };
}

async function saveDiagram(node: ModelNode): Promise<void> {
  const [layout, { stateDiagramElement }, { svgFile }] = await Promise.all([
    layOut(drawnMachine(node)),
    import('../../export/svg/states'),
    import('../../export/svg/elements'),
  ]);
  const name = unmarked(node.name);
  download(`${name}-states.svg`, svgFile(stateDiagramElement(layout, `States of ${name}`)));
}

function Now({ node }: { node: ModelNode }): ReactElement {
  const copy = useCopyName('node', node.name);
  const value = useMachineValue(node);
  const variables = Object.entries(value?.variables ?? {}).map(([name, own]) => `${name} = ${describeValue(own)}`);
  return (
    <p className="clip">
      <b>{copy}</b>
      {value && (
        <>
          {' in '}
          <span className="present">{value.state}</span> <span className="muted">{variables.join(', ')}</span>
        </>
      )}
    </p>
  );
}

function Tools({ node }: { node: ModelNode }): ReactElement {
  const at = useMachineAt(node);
  const count = drawnMachine(node).rules.length;
  const row = useRulesView((view) => within(view.cursor, count).row);
  const { table, diagram, isWide } = useViews();
  // Where there is room for both, each button turns its own view on or off. One of them always shows.
  const toggle = (view: 'table' | 'diagram'): void => {
    const alone = { table: view === 'table', diagram: view === 'diagram' };
    const other = { table: !alone.table, diagram: !alone.diagram };
    const wide = table && diagram ? other : { table: true, diagram: true };
    useRulesView.setState({ views: isWide ? wide : alone });
  };
  return (
    <div className="row tools">
      <Now node={node} />
      {table &&
        RULE_ACTIONS.map((action) => (
          <IconButton
            key={action.label}
            icon={action.icon}
            label={action.label}
            title={`${action.label} (${describeKeys(action.keys)})`}
            data-repeats
            disabled={!action.isEnabled(row, count)}
            onClick={() => act(action, at)}
          />
        ))}
      {diagram && (
        <IconButton
          icon={Download}
          label="Save the state diagram as SVG"
          onClick={() => void saveDiagram(node).catch(reportError)}
        />
      )}
      <button className="button quiet" aria-pressed={table} onClick={() => toggle('table')}>
        <Table2 aria-hidden /> Table
      </button>
      <button className="button quiet" aria-pressed={diagram} onClick={() => toggle('diagram')}>
        <Waypoints aria-hidden /> Diagram
      </button>
    </div>
  );
}

export function RulesPanel(): ReactElement {
  const node = useMachineOnShow();
  const { table, diagram } = useViews();
  if (!node) return <p className="empty muted">This module has no machine. Add one from the palette.</p>;
  return (
    <div className="machine-panel">
      <Tools node={node} />
      <div className="views">
        {table && <RuleTable key={node.name} node={node} />}
        {diagram && <StateDiagram key={`states of ${node.name}`} node={node} />}
      </div>
    </div>
  );
}
