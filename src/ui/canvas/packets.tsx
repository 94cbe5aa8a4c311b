// Packets on the wires: their colours, and their flight when a cycle ends.
import { ViewportPortal } from '@xyflow/react';
import { useEffect, useState, type CSSProperties, type ReactElement } from 'react';
import { channelsShown } from '../../drawing/looks';
import { wirePath } from '../../drawing/sheet';
import { WIRE_PACKET } from '../../drawing/values';
import type { Packet } from '../../model/model';
import { describeValue } from '../../model/values';
import { TRANSFER } from '../../sim/channelState';
import { useCamera } from '../state/camera';
import { chooseColours } from '../state/colours';
import { useCopies } from '../state/copies';
import { useRun, type RunState } from '../state/run';
import { useScreen } from '../state/screen';
import { useSheet } from '../state/sheet';

const MAX_IN_FLIGHT = 200;
const MAX_ANIMATED_SPEED = 10;
/** Neighbouring values get hues that lie far apart. */
const GOLDEN_ANGLE = 137.5;

function hashOf(label: string): number {
  return [...label].reduce((hash, character) => (hash * 31 + character.codePointAt(0)!) % 1009, 0);
}

/** The hue for a packet's value of a field. Labels go by their letters, so a label keeps its colour everywhere. */
export function hueOf(packet: Packet | undefined, field: string | undefined): number | undefined {
  if (!packet || field === undefined || !Object.hasOwn(packet, field)) return undefined;
  const value = packet[field];
  const index = typeof value === 'number' ? value : hashOf(describeValue(value));
  return (250 + index * GOLDEN_ANGLE) % 360;
}

export function packetLook(hue: number | undefined): { className: string; style?: CSSProperties } {
  return hue === undefined
    ? { className: 'packet' }
    : { className: 'packet coloured', style: { '--hue': hue } as CSSProperties };
}

export function Token({ path }: { path: string }): ReactElement {
  const { size, rest } = WIRE_PACKET;
  return (
    <rect
      x={-size / 2}
      y={-size / 2}
      width={size}
      height={size}
      rx={2}
      style={{ offsetPath: `path("${path}")`, offsetDistance: `min(${rest}px, 50%)` }}
    />
  );
}

interface Flight {
  readonly key: string;
  readonly path: string;
  readonly hue?: number;
}

/** Only single steps are, at a speed and a size that the eye can follow. */
function isAnimated(now: RunState, before: RunState): boolean {
  if (now.cycle !== before.cycle + 1 || (now.playing && now.speed > MAX_ANIMATED_SPEED)) return false;
  return useCamera.getState().viewport.zoom * WIRE_PACKET.size >= 1;
}

/** The transfers of a cycle that has just ended. */
function flightsFrom({ cycle, snapshot }: RunState): Flight[] {
  const { wires, scope } = useSheet.getState().sheet;
  const { chosen } = useCopies.getState();
  const { colourBy } = useScreen.getState();
  const flights: Flight[] = [];
  for (const { channel, path } of wires.values()) {
    for (const [k, name] of channelsShown(channel, scope, chosen).entries()) {
      const value = snapshot?.channels.get(name);
      if (value?.state !== TRANSFER || (value.credit && channel.look?.members)) continue;
      const way = channel.look?.members?.[k].reverse ? path.toReversed() : path;
      flights.push({ key: `${cycle} ${name}`, path: wirePath(way), hue: hueOf(value.packet, colourBy) });
      if (flights.length === MAX_IN_FLIGHT) return flights;
    }
  }
  return flights;
}

export function PacketsInFlight(): ReactElement {
  const [flights, setFlights] = useState<readonly Flight[]>([]);
  useEffect(
    () =>
      useRun.subscribe((now, before) => {
        if (isAnimated(now, before)) setFlights(flightsFrom(before));
      }),
    [],
  );
  return (
    <ViewportPortal>
      <svg className="sheet-overlay flights" aria-hidden onAnimationEnd={() => setFlights([])}>
        {flights.map(({ key, path, hue }) => (
          <g key={key} {...packetLook(hue)}>
            <Token path={path} />
          </g>
        ))}
      </svg>
    </ViewportPortal>
  );
}

export function ColourChoice(): ReactElement | null {
  const types = useRun((run) => run.facts?.types);
  const colourBy = useScreen((screen) => screen.colourBy);
  const fields = [
    ...new Set([...(types?.values() ?? [])].flatMap((type) => type.fields.map(({ name }) => name))),
  ].sort();
  if (fields.length === 0) return null;
  return (
    <select
      aria-label="Colour packets by"
      value={fields.find((name) => name === colourBy) ?? ''}
      onChange={({ target }) => chooseColours(target.value || undefined)}
    >
      <option value="">Plain packets</option>
      {fields.map((name) => (
        <option key={name} value={name}>
          Colour by {name}
        </option>
      ))}
    </select>
  );
}
