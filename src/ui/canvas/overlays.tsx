// What floats over the drawing.
import { ViewportPortal } from '@xyflow/react';
import { ChevronRight } from 'lucide-react';
import { Fragment, type CSSProperties, type ReactElement } from 'react';
import { stepsOfPath } from '../../drawing/copies';
import { wirePath } from '../../drawing/sheet';
import { IDLE, READY, STALL, STATE_NAMES, TRANSFER } from '../../sim/channelState';
import { useCamera } from '../state/camera';
import { useDocument } from '../state/document';
import { useGesture } from '../state/gesture';
import { partsOf } from '../state/location';
import { goToPath } from '../state/navigation';
import { useSheet } from '../state/sheet';
import { useSpotlight } from '../state/spotlight';
import { shownHeat, useStatistics } from '../statistics/statistics';
import { CommandButton } from '../widgets/CommandButton';
import { onDemand } from '../widgets/onDemand';
import { VIEW } from './commands';
import { useMounted } from './mounting';
import { ColourChoice } from './packets';
import { InstanceSteppers } from './Steppers';

const CalloutBoxes = onDemand('The callouts', async () => (await import('./CalloutBoxes')).CalloutBoxes);
export const WireTip = onDemand("The wires' tips", async () => (await import('./WireTip')).WireTip);

export function Callouts(): ReactElement | undefined {
  const callouts = useSpotlight(({ lit }) => lit?.callouts);
  return callouts && <CalloutBoxes callouts={callouts} />;
}

export function GestureMarks(): ReactElement {
  // The overview paints its own.
  const overview = useMounted((mounted) => mounted.overview);
  const guides = useGesture((gesture) => (overview ? undefined : gesture.guides));
  const loose = useGesture((gesture) => gesture.loose);
  return (
    <ViewportPortal>
      <svg className="sheet-overlay" aria-hidden>
        {guides?.map(([from, to], k) => (
          <path key={k} className="guide" d={`M${from}L${to}`} />
        ))}
        {loose && <path className="loose" d={wirePath(loose.path)} />}
      </svg>
    </ViewportPortal>
  );
}

export function ChannelTip(): ReactElement | null {
  const hover = useGesture((gesture) => gesture.hover);
  const wire = useSheet(({ sheet }) => hover && sheet.wires.get(hover.channel));
  if (!hover || !wire) return null;
  const { clientX, clientY } = hover;
  const style = { top: clientY + 16, left: Math.min(clientX + 12, innerWidth - 300) };
  return <WireTip channel={wire.channel} style={style} />;
}

export function Breadcrumbs(): ReactElement {
  const model = useDocument((state) => state.model);
  const { module, instance } = useDocument((state) => state.location);
  const parts = partsOf(instance ?? '');
  const steps = stepsOfPath(model, instance ?? '');
  return (
    <nav className="breadcrumbs" aria-label="Module path">
      <button aria-current={instance === '' && 'location'} onClick={() => goToPath('')}>
        {model.top}
      </button>
      {steps.map((step, k) => {
        const path = parts.slice(0, k + 1).join('.');
        return (
          <Fragment key={k}>
            <ChevronRight aria-hidden />
            <button aria-current={path === instance && 'location'} onClick={() => goToPath(path)}>
              {parts[k]} <span className="muted">{step.inner.module.name}</span>
            </button>
            <InstanceSteppers step={step} depth={k} />
          </Fragment>
        );
      })}
      {instance === undefined && (
        <span aria-current="location">
          {module} <span className="muted">not placed, so it has no values</span>
        </span>
      )}
    </nav>
  );
}

export function ViewControls(): ReactElement {
  const zoom = useCamera((camera) => Math.round(camera.viewport.zoom * 100));
  return (
    <div className="view-controls floating">
      <CommandButton command={VIEW.zoomOut} />
      <span className="muted">{zoom}%</span>
      <CommandButton command={VIEW.zoomIn} />
      <CommandButton command={VIEW.fit} />
      <CommandButton command={VIEW.minimap} />
    </div>
  );
}

const HEAT_NAMES = { utilisation: 'used', stallShare: 'stalled' };

export function Legend(): ReactElement {
  const heat = useStatistics(shownHeat);
  if (heat)
    return (
      <ul className="legend floating" aria-label="Legend" data-heat={heat}>
        {[0, 0.5, 1].map((share) => (
          <li key={share}>
            <svg className="wire heated" style={{ '--heat': share } as CSSProperties} aria-hidden>
              <path className="line" d="M1 5H23" />
            </svg>
            {100 * share}% {share === 1 && HEAT_NAMES[heat]}
          </li>
        ))}
      </ul>
    );
  return (
    <ul className="legend floating" aria-label="Legend">
      {[TRANSFER, STALL, READY, IDLE].map((state) => (
        <li key={state}>
          <svg className="wire" data-state={STATE_NAMES[state]} aria-hidden>
            <path className="line" d="M1 5H23" />
          </svg>
          {STATE_NAMES[state]}
        </li>
      ))}
      <li>
        <ColourChoice />
      </li>
    </ul>
  );
}
