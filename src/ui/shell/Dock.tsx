import { Tabs } from 'radix-ui';
import type { ReactElement } from 'react';
import { grouped } from '../../model/names';
import { ANALYSE } from '../analysis/commands';
import { currentModule, useDocument } from '../state/document';
import { severityOf } from '../state/marks';
import { showPanel } from '../state/panels';
import { hasMachines } from '../state/rules';
import { useRun } from '../state/run';
import { showTab, useScreen, type DockTab } from '../state/screen';
import { Waves } from '../waves/Waves';
import { WaveTools } from '../waves/WaveTools';
import { CommandButton } from '../widgets/CommandButton';
import { onDemand } from '../widgets/onDemand';
import { ROOM } from '../commands/room';

const Statistics = onDemand('The statistics', async () => (await import('../statistics/StatisticsPanel')).Statistics);
const StatisticsTools = onDemand(
  'The statistics',
  async () => (await import('../statistics/StatisticsPanel')).StatisticsTools,
);
const AnalysisPanel = onDemand('The analyses', async () => (await import('../analysis/AnalysisPanel')).AnalysisPanel);
const AnalysisTools = onDemand('The analyses', async () => (await import('../analysis/AnalysisPanel')).AnalysisTools);
const SweepPanel = onDemand('The sweep', async () => (await import('../network/SweepPanel')).SweepPanel);
const RulesPanel = onDemand('The rules', async () => (await import('../machines/RulesPanel')).RulesPanel);
const ProblemList = onDemand('The problems', async () => (await import('../problems/ProblemList')).ProblemList);

function ProblemCount(): ReactElement | null {
  const problems = useRun((run) => run.problems);
  return problems.length === 0 ? null : (
    <span className={`badge ${severityOf(problems)}`}>{grouped(problems.length)}</span>
  );
}

export function Dock(): ReactElement {
  const tab = useScreen((screen) => screen.tab);
  const hasRules = hasMachines(useDocument(currentModule));
  return (
    <Tabs.Root className="dock" value={tab} onValueChange={(value) => showTab(value as DockTab)}>
      <div className="row bar">
        <Tabs.List aria-label="Panels" onClick={() => showPanel('dock')}>
          <Tabs.Trigger value="waves">Waves</Tabs.Trigger>
          {(hasRules || tab === 'rules') && <Tabs.Trigger value="rules">Rules</Tabs.Trigger>}
          <Tabs.Trigger value="statistics">Statistics</Tabs.Trigger>
          <Tabs.Trigger value="analysis">Analysis</Tabs.Trigger>
          <Tabs.Trigger value="sweep">Sweep</Tabs.Trigger>
          <Tabs.Trigger value="problems">
            Problems <ProblemCount />
          </Tabs.Trigger>
        </Tabs.List>
        <div className="row end tools">
          {tab === 'waves' && <WaveTools />}
          {tab === 'statistics' && <StatisticsTools />}
          {tab === 'analysis' && <AnalysisTools />}
          {tab !== 'analysis' && tab !== 'statistics' && <CommandButton command={ANALYSE.verify} showLabel />}
          <CommandButton command={ROOM.dock} />
        </div>
      </div>
      <Tabs.Content value="waves">
        <Waves />
      </Tabs.Content>
      <Tabs.Content value="rules">
        <RulesPanel />
      </Tabs.Content>
      <Tabs.Content value="statistics">
        <Statistics />
      </Tabs.Content>
      <Tabs.Content value="analysis">
        <AnalysisPanel />
      </Tabs.Content>
      <Tabs.Content value="sweep">
        <SweepPanel />
      </Tabs.Content>
      <Tabs.Content value="problems">
        <ProblemList />
      </Tabs.Content>
    </Tabs.Root>
  );
}
