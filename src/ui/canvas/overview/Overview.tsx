import { useEffect, useRef, type ReactElement } from 'react';
import { useMarks } from '../../problems/marks';
import { useRun } from '../../run/run';
import { useCamera } from '../../state/camera';
import { useDocument } from '../../state/document';
import { useScreen } from '../../state/screen';
import { useSheet } from '../../state/sheet';
import { useSpotlight } from '../../state/spotlight';
import { useStatistics } from '../../statistics/statistics';
import { blankSurface, keepPainted } from '../../widgets/painting';
import { paintOverview } from './paint';

export function Overview(): ReactElement {
  const canvas = useRef<HTMLCanvasElement>(null);
  useEffect(() => {
    const element = canvas.current!;
    const paint = (): void => {
      const { frame, viewport } = useCamera.getState();
      paintOverview(blankSurface(element, frame), useSheet.getState().sheet, viewport);
    };
    return keepPainted(paint, [
      useCamera,
      useSheet,
      useRun,
      useDocument,
      useMarks,
      useSpotlight,
      useStatistics,
      useScreen,
    ]);
  }, []);
  return (
    <canvas ref={canvas} className="overview" role="img" aria-label="The module from afar. Zoom in for its details." />
  );
}
