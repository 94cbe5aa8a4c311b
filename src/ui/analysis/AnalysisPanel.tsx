import { LoaderCircle } from 'lucide-react';
import type { ReactElement } from 'react';
import { useDocument } from '../state/document';
import { CommandButton } from '../widgets/CommandButton';
import { isStale, light, useAnalyses } from './analyses';
import { ANALYSE, commandFor } from './commands';
import { QUESTIONS } from './questions';
import { ReportView } from './ReportView';
import { selectedChannels, setNarrowed, useScope } from './scope';

const LIMITS = { 10: '10 s', 60: '1 min', 600: '10 min', 3600: '1 h' };

/** The chosen analysis: its progress, or else its report, or else what it is for. */
function Outcome(): ReactElement {
  const { current, results, running } = useAnalyses();
  const model = useDocument((state) => state.model);
  if (running?.question === current) {
    return (
      <div className="row empty working" role="status">
        <LoaderCircle aria-hidden />
        {running.progress?.stage ?? 'Starting'}
        {running.progress?.detail && `: ${running.progress.detail}`}
        <CommandButton command={ANALYSE.cancel} />
      </div>
    );
  }
  const result = results.get(current);
  if (!result) return <p className="empty muted">{current.help}</p>;
  return <ReportView key={current.title} report={result.report} stale={isStale(result, model)} />;
}

export function AnalysisPanel(): ReactElement {
  const { current, results } = useAnalyses();
  const model = useDocument((state) => state.model);

  return (
    <div className="analysis">
      <ul aria-label="Analyses">
        {QUESTIONS.map((question) => {
          const own = results.get(question);
          const stale = own && isStale(own, model);
          return (
            <li key={question.title}>
              <button
                className="list-button"
                aria-current={question === current}
                onClick={() => {
                  useAnalyses.setState({ current: question });
                  light(stale ? undefined : own?.report.lead);
                }}
              >
                <span className="clip">{question.title}</span>
                {own && (
                  <span
                    className="verdict clip"
                    title={stale ? undefined : own.report.verdict}
                    data-tone={stale ? undefined : own.report.lead.tone}
                  >
                    {stale ? 'stale' : own.report.verdict}
                  </span>
                )}
              </button>
            </li>
          );
        })}
      </ul>
      <Outcome />
    </div>
  );
}

export function AnalysisTools(): ReactElement {
  const { current, seconds } = useAnalyses();
  const selectedOnly = useScope((scope) => scope.narrowed.has(current));
  const hasChannels = useDocument((state) => selectedChannels(state).length > 0);
  const canNarrow = current.selection === 'narrows' || current.selection === 'lists';
  return (
    <>
      {canNarrow && hasChannels && (
        <label className="check">
          <input
            type="checkbox"
            checked={selectedOnly}
            onChange={({ target }) => setNarrowed(current, target.checked)}
          />
          Selected channels only
        </label>
      )}
      {current.takesTime && (
        <select
          aria-label="Time limit"
          value={seconds}
          onChange={({ target }) => useAnalyses.setState({ seconds: Number(target.value) })}
        >
          {Object.entries(LIMITS).map(([value, text]) => (
            <option key={value} value={value}>
              Up to {text}
            </option>
          ))}
        </select>
      )}
      <CommandButton command={commandFor(current)} showLabel className="primary" />
    </>
  );
}
