// A machine's states and rules as a diagram, with the present state and the firing rule lit.
import { useEffect, useRef, useState, type ReactElement } from 'react';
import { arrowPath, wirePath } from '../../drawing/sheet';
import { stateGraphOf } from '../../drawing/states/graph';
import { START_RADIUS, STATE_RADIUS, type RuleLine, type StateLayout } from '../../drawing/states/layout';
import { cellText, COLUMNS } from '../../edit/machines/cells';
import { unmarked } from '../../elaborate/twins';
import { messageOf } from '../../model/errors';
import { drawnMachine, type DrawnMachine, type MachineRule } from '../../model/machine';
import type { ModelNode, Point } from '../../model/model';
import { showRules, useRulesView } from '../state/rules';
import { viewBoxOf } from '../widgets/pictures';
import { reader } from '../workers/reader';
import { HEADINGS } from './headings';
import { useMachineValue } from './subject';

/** Between these the diagram is scaled to fit. Below them it scrolls, so that its text stays legible. */
const LEAST_SCALE = 0.72;
const MOST_SCALE = 1.35;

export function layOut(machine: DrawnMachine): Promise<StateLayout> {
  return reader.call((documents) => documents.layOutStates(machine));
}

/** It is laid out again only if what it shows has changed. */
function useLayout(node: ModelNode): { layout?: StateLayout; failure?: string } {
  const machine = drawnMachine(node);
  const graph = JSON.stringify(stateGraphOf(machine));
  const [subject, setSubject] = useState({ graph, machine });
  if (subject.graph !== graph) setSubject({ graph, machine });
  const [result, setResult] = useState({});
  useEffect(() => {
    let isWanted = true;
    void layOut(subject.machine)
      .then(
        (layout) => ({ layout }),
        (error) => ({ failure: messageOf(error) }),
      )
      .then((outcome) => isWanted && setResult(outcome));
    return () => {
      isWanted = false;
    };
  }, [subject]);
  return result;
}

function describeRule(rule: MachineRule = {}): string {
  const filled = COLUMNS.filter((column) => cellText(rule, column) !== '');
  return filled.map((column) => `${HEADINGS[column]}: ${cellText(rule, column)}`).join('\n');
}

function Arrow({ path }: { path: readonly Point[] }): ReactElement {
  return (
    <>
      <path className="line" d={wirePath(path)} />
      <path className="head" d={arrowPath(path)} />
    </>
  );
}

function reveal(area: Element | null, selector: string): void {
  area?.querySelector(selector)?.scrollIntoView({ block: 'nearest', inline: 'nearest' });
}

const selectRule = (row: number): void => useRulesView.setState(({ cursor }) => ({ cursor: { ...cursor, row } }));

export function StateDiagram({ node }: { node: ModelNode }): ReactElement {
  const { layout, failure } = useLayout(node);
  const value = useMachineValue(node);
  const selected = useRulesView((view) => view.cursor.row);
  const { rules } = drawnMachine(node);
  const area = useRef<HTMLDivElement>(null);
  const present = value?.state;
  useEffect(() => reveal(area.current, '[data-selected]'), [selected]);
  useEffect(() => reveal(area.current, '[data-current]'), [present, layout]);
  if (!layout) return <p className="states empty muted">{failure ?? 'Laying out the states…'}</p>;

  const firesFrom = (from: string | undefined, { rule }: RuleLine): boolean =>
    rule === value?.fired && (from === undefined || from === value.state);
  const label = (from: string | undefined, line: RuleLine): ReactElement => {
    const { rule, text, rect } = line;
    return (
      <g
        key={rule}
        className="rule"
        data-rule={rule}
        data-fires={firesFrom(from, line) || undefined}
        data-selected={rule === selected || undefined}
        onClick={() => selectRule(rule)}
        onDoubleClick={() => showRules(node.name)}
      >
        <title>{describeRule(rules[rule])}</title>
        <rect {...rect} x={rect.x - 3} width={rect.width + 4} rx={3} />
        <text x={rect.x} y={rect.y + rect.height / 2}>
          {text}
        </text>
      </g>
    );
  };
  const { bounds, boxes, arrows, start } = layout;
  const size = {
    minWidth: bounds.width * LEAST_SCALE,
    minHeight: bounds.height * LEAST_SCALE,
    maxWidth: bounds.width * MOST_SCALE,
    maxHeight: bounds.height * MOST_SCALE,
  };
  const title = `State diagram of ${unmarked(node.name)}`;
  return (
    <div ref={area} className="states" role="group" aria-label="States" tabIndex={0}>
      <svg viewBox={viewBoxOf(bounds)} style={size} role="img" aria-label={title}>
        {boxes.map(({ state, title: text, titleAt: [x, y], rect, rules: stays }, k) => (
          <g key={k} className="box" data-name={state} data-current={(value && state === value.state) || undefined}>
            <rect {...rect} rx={STATE_RADIUS} />
            <text x={x} y={y}>
              {text}
            </text>
            {stays.map((line) => label(state, line))}
          </g>
        ))}
        {arrows.map(({ from, path, rules: lines }, k) => (
          <g key={k} className="transition" data-fires={lines.some((line) => firesFrom(from, line)) || undefined}>
            <path className="grip" d={wirePath(path)} onClick={() => selectRule(lines[0].rule)} />
            <Arrow path={path} />
            {lines.map((line) => label(from, line))}
          </g>
        ))}
        {start.length > 0 && (
          <g className="transition">
            <Arrow path={start} />
            <circle cx={start[0][0]} cy={start[0][1]} r={START_RADIUS} />
          </g>
        )}
      </svg>
    </div>
  );
}
