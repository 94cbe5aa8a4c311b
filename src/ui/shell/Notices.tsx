import { LoaderCircle, X } from 'lucide-react';
import type { ReactElement } from 'react';
import { plural } from '../../model/names';
import { Alerts } from '../debug/Alerts';
import { dismiss, useNotices } from '../state/notices';
import { isJumping, useRun } from '../state/run';
import { useScreen } from '../state/screen';
import { useSheet } from '../state/sheet';
import { IconButton } from '../widgets/IconButton';

/** It fades in late, so quick work never shows it. */
function Busy(): ReactElement | null {
  const drawing = useSheet(({ progress }) =>
    progress === undefined ? undefined : `Drawing the wires: ${Math.floor(100 * progress)}%`,
  );
  const busy = useScreen((screen) => screen.busy) ?? drawing;
  const engine = useRun((run) => {
    if (!run.checked) return 'Checking…';
    return isJumping(run) ? 'Running…' : undefined;
  });
  if (!busy && !engine) return null;
  return (
    <div className="notice busy">
      <LoaderCircle aria-hidden /> {busy ?? engine}
    </div>
  );
}

function TraceEnding(): ReactElement | null {
  const ending = useRun(({ snapshot }) => snapshot?.ending);
  if (!ending) return null;
  return (
    <div className="notice" data-tone="info" role="status">
      {ending}
    </div>
  );
}

export function Notices(): ReactElement {
  const notices = useNotices((state) => state.notices);
  return (
    <section className="notices" aria-label="Messages">
      {notices.map(({ key, tone, text, details, action, life }) => (
        <div key={key} className="notice" data-tone={tone} role={tone === 'info' ? 'status' : 'alert'}>
          <div className="text">
            {text}
            {details && (
              <details>
                <summary>{plural(details.length, 'note')}</summary>
                <ul tabIndex={0}>
                  {details.map((detail, k) => (
                    <li key={k}>{detail}</li>
                  ))}
                </ul>
              </details>
            )}
          </div>
          {action && (
            <button className="button" onClick={action.run}>
              {action.label}
            </button>
          )}
          {life !== 'lasting' && <IconButton icon={X} label="Dismiss" onClick={() => dismiss(key)} />}
        </div>
      ))}
      <TraceEnding />
      <Alerts />
      <Busy />
    </section>
  );
}
