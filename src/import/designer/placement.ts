import type { Point, Rotation } from '../../model/model';
import { grouped } from '../../model/names';
import { snap } from '../drawing';
import { componentError, type Component } from './components';
import { decimal, isAbsent, isObject } from '../json';
import type { Assumptions } from '../notes';

const MAX_MAGNITUDE = 1_000_000;
const ROTATIONS: readonly Rotation[] = [0, 90, 180, 270];

export function placementOf({ id, pos }: Component, assumptions: Assumptions): { at?: Point; rotate?: Rotation } {
  if (isAbsent(pos)) return {};
  if (!isObject(pos)) throw componentError(id, 'pos', 'must be an object with x and y.');
  const at: Point = [snap(readNumber(id, 'x', pos.x)), snap(readNumber(id, 'y', pos.y))];
  const degrees = readNumber(id, 'orientation', pos.orientation ?? 0);
  if (degrees % 90 !== 0) assumptions.add('roundedOrientation');
  if (decimal(pos.scale ?? 100) !== 100) assumptions.add('ignoredScale');
  const rotate = ROTATIONS.at(Math.round(degrees / 90) % 4);
  return rotate ? { at, rotate } : { at };
}

function readNumber(id: string, key: string, value: unknown): number {
  const number = decimal(value);
  if (number !== undefined && Math.abs(number) <= MAX_MAGNITUDE) return number;
  throw componentError(id, `pos.${key}`, `must be a number within ±${grouped(MAX_MAGNITUDE)}.`);
}
