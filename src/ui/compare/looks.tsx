// How each sort of change looks. Each has a sign and a line of its own, so that colour is never the only clue.
import type { ReactElement } from 'react';
import type { Change } from '../../diff/changes';

/** `inside` is for an instance whose module has changed. */
export type Look = 'added' | 'removed' | 'changed' | 'moved' | 'inside';

export const LOOKS: readonly Look[] = ['added', 'removed', 'changed', 'moved', 'inside'];

const SIGNS: Readonly<Record<Look, string>> = {
  added: 'M-3.5 0h7M0 -3.5v7',
  removed: 'M-3.5 0h7',
  changed: 'M-3.5 2.5h7L0 -3.5Z',
  moved: 'M-3.5 0h7M0.5 -3l3 3l-3 3',
  inside: 'M-3 0h0M0 0h0M3 0h0',
};

export function lookOf({ action }: Change): Look {
  return action === 'renamed' || action === 'reordered' ? 'changed' : action;
}

/** Around the origin of an SVG. */
export function Sign({ look }: { look: Look }): ReactElement {
  return (
    <g className="change-sign" data-look={look}>
      <circle r={6.5} />
      <path d={SIGNS[look]} />
    </g>
  );
}

export function SignIcon({ look }: { look: Look }): ReactElement {
  return (
    <svg className="change-icon" viewBox="-8 -8 16 16" aria-hidden>
      <Sign look={look} />
    </svg>
  );
}
