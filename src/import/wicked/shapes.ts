// Reads the shapes of a WickedXmas file, and checks their form.
import { InputError } from '../../model/errors';
import type { Point } from '../../model/model';
import { suggestion } from '../../model/names';
import { stemOf } from '../../file/limits';
import { within } from '../format';
import { checkKeys, decimal, isAbsent, isObject, wholeNumber, type JsonObject } from '../json';
import { Names } from '../names';
import type { Assumptions } from '../notes';

interface ShapeType {
  readonly kind: string;
  readonly inputs: readonly string[];
  readonly outputs: readonly string[];
}

export interface Shape extends ShapeType {
  /** For messages. */
  readonly place: string;
  readonly name: string;
  readonly expression: string;
  readonly at?: Point;
  readonly json: JsonObject;
}

const type = (kind: string, inputs: string[], outputs: string[]): ShapeType => ({ kind, inputs, outputs });
const TYPES = Object.entries({
  Source: type('source', [], ['o']),
  Sink: type('sink', ['i'], []),
  Queue: type('queue', ['i'], ['o']),
  Function: type('function', ['i'], ['o']),
  Fork: type('fork', ['i'], ['o0', 'o1']),
  Join: type('join', ['i0', 'i1'], ['o']),
  Switch: type('switch', ['i'], ['o0', 'o1']),
  Merge: type('merge', ['i0', 'i1'], ['o']),
  In: type('input', [], ['o']),
  Out: type('output', ['i'], []),
  CompositeObject: type('instance', [], []),
});
const KEYS = [
  'oldShapeID',
  'type',
  'label',
  'posX',
  'posY',
  'orientation',
  'sizeMultiplier',
  'functions',
  'qSize',
  'fileName',
];
const MAX_MAGNITUDE = 1_000_000;

export function objectsIn(json: JsonObject, key: string): JsonObject[] {
  const list = json[key];
  if (!Array.isArray(list) || !list.every(isObject)) throw new InputError(`"${key}" must be a list of objects.`);
  return list;
}

/** By id, in the order of the file. */
export function readShapes(file: JsonObject, assumptions: Assumptions, skipped: Set<string>): Map<number, Shape> {
  const list = objectsIn(file, 'shapes');
  const labelOf = ({ label }: JsonObject): string =>
    typeof label === 'string' || typeof label === 'number' ? String(label).trim() : '';
  const names = new Names(new Set(list.map(labelOf)));
  const shapes = new Map<number, Shape>();
  for (const [index, json] of list.entries()) {
    const label = labelOf(json);
    const place = `shapes[${index}]${label && ` ("${label}")`}`;
    within(place, () => {
      checkKeys(json, KEYS, skipped);
      const id = wholeNumber(json.oldShapeID);
      if (id === undefined) throw new InputError('"oldShapeID" must be a whole number.');
      if (shapes.has(id)) throw new InputError(`The id ${id} is already in use.`);
      const shapeType = readType(json.type);
      const stem = stemFor(shapeType, json);
      const name = label ? names.claim(label) : names.numbered(stem);
      if (label && name !== label) assumptions.add('repeatedLabel');
      shapes.set(id, {
        ...shapeType,
        place,
        name,
        expression: readExpression(json, skipped),
        at: readPosition(json),
        json,
      });
    });
  }
  return shapes;
}

function stemFor({ kind }: ShapeType, { fileName }: JsonObject): string {
  if (kind !== 'instance') return kind.replace(/put$/, '');
  if (typeof fileName !== 'string' || fileName === '') throw new InputError('"fileName" must name a file.');
  return `${stemOf(fileName).replaceAll('.', '_')}_`;
}

function readType(name: unknown): ShapeType {
  if (typeof name !== 'string') throw new InputError('"type" must be a text, such as "Queue".');
  const found = TYPES.find(([known]) => known.toLowerCase() === name.trim().toLowerCase());
  if (found) return found[1];
  const known = TYPES.map(([each]) => each);
  throw new InputError(
    `The type "${name}" is unknown.${suggestion(name, known) || ` The types are ${known.join(', ')}.`}`,
  );
}

function readExpression({ functions }: JsonObject, skipped: Set<string>): string {
  if (isAbsent(functions)) return '';
  const isText = (item: unknown): item is string | number | null =>
    item === null || ['string', 'number'].includes(typeof item);
  if (!Array.isArray(functions) || !functions.every(isText))
    throw new InputError('"functions" must be a list of texts.');
  const [first = '', ...rest] = functions.map((item) => String(item ?? '').trim());
  if (rest.some(Boolean)) skipped.add('functions[1]');
  return first;
}

function readPosition({ posX, posY }: JsonObject): Point | undefined {
  if (isAbsent(posX) && isAbsent(posY)) return undefined;
  const x = decimal(posX);
  const y = decimal(posY);
  if (x !== undefined && y !== undefined && Math.max(Math.abs(x), Math.abs(y)) <= MAX_MAGNITUDE) return [x, y];
  throw new InputError('"posX" and "posY" must be numbers within ±1,000,000.');
}
