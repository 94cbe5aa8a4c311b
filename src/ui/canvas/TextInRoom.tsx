import type { ReactElement } from 'react';
import { centreOf, type Rect } from '../../drawing/plane';
import { textWidth } from '../../drawing/text';
import { useLeastSize } from '../state/textSize';

interface Props {
  readonly text: string;
  readonly room: Rect;
  /** Its size from close by. */
  readonly size: number;
  readonly className?: string;
}

/** A text in the middle of a room of its own. It grows as the view zooms out, until it no longer fits. */
export function TextInRoom({ text, room, size: own, className = '' }: Props): ReactElement {
  const size = Math.max(own, useLeastSize());
  const fits = size === own || (size <= room.height && textWidth(text, size) <= room.width);
  const [x, y] = centreOf(room);
  return (
    <text
      className={`sized ${className}`}
      data-hidden={fits ? undefined : 'always'}
      x={x}
      y={y}
      textAnchor="middle"
      dominantBaseline="central"
      style={{ fontSize: size }}
    >
      {text}
    </text>
  );
}
