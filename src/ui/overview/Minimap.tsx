import { useEffect, useRef, type PointerEvent, type ReactElement } from 'react';
import { centreOf, type Rect } from '../../drawing/plane';
import { centreOn, useCamera, visibleArea, type Viewport } from '../state/camera';
import { useDocument } from '../state/document';
import { useScreen } from '../state/screen';
import { useSheet } from '../state/sheet';
import { keepPainted } from '../widgets/painting';
import { brushOn } from './brush';
import { paintMap } from './paint';

const SIZE = { width: 180, height: 120 };

function viewportFor(bounds: Rect): Viewport {
  const zoom = Math.min(0.3, (0.9 * SIZE.width) / bounds.width, (0.9 * SIZE.height) / bounds.height);
  const [x, y] = centreOf(bounds);
  return { x: SIZE.width / 2 - x * zoom, y: SIZE.height / 2 - y * zoom, zoom };
}

/** React Flow's own would show only the nodes that are mounted. */
export function Minimap(): ReactElement {
  const canvas = useRef<HTMLCanvasElement>(null);
  const { x, y, zoom } = viewportFor(useSheet(({ sheet }) => sheet.bounds));
  useEffect(() => {
    const element = canvas.current;
    if (!element) return;
    const paint = (): void => {
      const { sheet } = useSheet.getState();
      if (!useDocument.getState().preview)
        paintMap(brushOn(element, SIZE, viewportFor(sheet.bounds), { clear: true }), sheet);
    };
    return keepPainted(paint, [useSheet, useScreen]);
  }, []);
  const go = ({ buttons, nativeEvent: { offsetX, offsetY } }: PointerEvent): void => {
    if (buttons === 1) centreOn([(offsetX - x) / zoom, (offsetY - y) / zoom]);
  };
  const area = visibleArea(useCamera());
  return (
    <div className="minimap floating" style={SIZE}>
      <canvas ref={canvas} style={SIZE} role="img" aria-label="Minimap" onPointerDown={go} onPointerMove={go} />
      <div
        style={{
          left: x + area.x * zoom,
          top: y + area.y * zoom,
          width: area.width * zoom,
          height: area.height * zoom,
        }}
      />
    </div>
  );
}
