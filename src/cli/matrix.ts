// The options by which `sim` and `sweep` write a matrix of flows.
import { InvalidArgumentError, Option } from 'commander';
import { MATRIX_FIGURES, type MatrixFigure } from '../export/matrix';

export interface MatrixOptions {
  readonly matrix?: string;
  readonly matrixOf: MatrixFigure;
}

export function isCsv(file: string): boolean {
  return /\.csv$/i.test(file);
}

function matrixFile(file: string): string {
  if (isCsv(file) || /\.svg$/i.test(file)) return file;
  throw new InvalidArgumentError('The name must end in .svg or .csv.');
}

export function matrixOption(): Option {
  return new Option('--matrix <OUT>', 'write latency and rate by source and destination, as .svg or .csv').argParser(
    matrixFile,
  );
}

export function figureOption(): Option {
  return new Option('--matrix-of <FIGURE>', 'what the colours of that SVG show')
    .choices(MATRIX_FIGURES)
    .default('latency');
}
