// Imports WickedXmas designs, with their composites.
import { InputError } from '../../model/errors';
import type { Channel, ModelNode, Rotation } from '../../model/model';
import { facingNeighbours, snap, turned } from '../drawing';
import type { Context } from '../expressions/parser';
import { translateAssignments, translateCondition, translateSubset } from '../expressions/translate';
import { readVocabulary } from '../expressions/vocabulary';
import { MAX_FIELDS, mapFiles, modelOf, moduleNames, within, type Format, type Linked } from '../format';
import { checkKeys, describeSkipped, isAbsent, isObject, wholeNumber, type JsonObject } from '../json';
import { describeAssumptions, type Assumptions } from '../notes';
import { objectsIn, readShapes, type Shape } from './shapes';
import { entryOf } from '../maps';

export const WICKED_KEYS = ['shapes', 'connections', 'packet_types'];
const CONNECTION_KEYS = [
  'oldSourceDesignerShapeID',
  'sourceConnectorName',
  'oldSinkDesignerShapeID',
  'sinkConnectorName',
];
const ROTATIONS: readonly Rotation[] = [0, 0, 90, 180, 270];
/** Our symbols and their captions need more room. */
const SCALE = 1.6;

type File = Linked<JsonObject>;

export const wicked: Format<JsonObject> = {
  title: 'WickedXmas',
  references: ({ shapes }) =>
    (Array.isArray(shapes) ? shapes : []).flatMap((shape: unknown) =>
      isObject(shape) && typeof shape.fileName === 'string' && shape.fileName !== '' ? [shape.fileName] : [],
    ),
  convert(files) {
    const assumptions: Assumptions = new Set();
    const skipped = new Set<string>();
    const names = moduleNames(files);
    const shapesOf = new Map(
      mapFiles(files, (file) => {
        checkKeys(file.content, WICKED_KEYS, skipped);
        return [file, readShapes(file.content, assumptions, skipped)];
      }),
    );
    const modules = mapFiles(files, (file) => {
      const shapes = entryOf(shapesOf, file);
      const childOf = ({ json }: Shape): File => entryOf(file.companions, json.fileName as string);
      const statements = Array.from(shapes.values(), ({ expression }) => `${expression};`);
      const vocabulary = readVocabulary({ ...domainOf(file), ...domainOf(files[0]) }, statements);
      const settingsOf = (shape: Shape): object => {
        if (shape.kind === 'instance') return { module: names.get(childOf(shape)) };
        // Nothing feeds an input of the main file, so it emits as a source does.
        const isTopInput = file === files[0] && shape.kind === 'input';
        const primitive: Shape = isTopInput ? { ...shape, kind: 'source', expression: '' } : shape;
        return propertiesOf(primitive, { vocabulary, assumptions, place: shape.place });
      };
      const nodes = Array.from(shapes.values(), (shape): ModelNode => ({
        name: shape.name,
        kind: shape.kind,
        ...settingsOf(shape),
        ...placementOf(shape, assumptions),
      }));
      const portsOf = (shape: Shape, side: 'inputs' | 'outputs'): readonly (string | undefined)[] => {
        // A primitive's connectors count from 1, and a composite's from 0.
        const swapped = shape.kind === 'join' && shape.expression === '0';
        if (shape.kind !== 'instance') return [undefined, ...(swapped ? shape[side].toReversed() : shape[side])];
        assumptions.add('portsByOrder');
        return [...entryOf(shapesOf, childOf(shape)).values()].flatMap(({ kind, name }) =>
          `${kind}s` === side ? [name] : [],
        );
      };
      const channels = objectsIn(file.content, 'connections').map((json, index) =>
        within(`connections[${index}]`, () => {
          checkKeys(json, CONNECTION_KEYS, skipped);
          return channelOf(json, index, shapes, portsOf);
        }),
      );
      return { name: entryOf(names, file), nodes: facingNeighbours(nodes, channels), channels };
    });
    assumptions.delete('wckDialect');
    return {
      model: modelOf(files[0].path, modules),
      notes: [...describeAssumptions(assumptions), ...describeSkipped(skipped)],
    };
  },
};

function domainOf({ content: { packet_types: domain } }: File): JsonObject {
  if (isAbsent(domain)) return {};
  if (!isObject(domain) || !Object.values(domain).every(wholeNumber))
    throw new InputError('"packet_types" must give each field its number of values, as in { "type": 2 }.');
  if (Object.keys(domain).length > MAX_FIELDS)
    throw new InputError(`A packet has more fields than the limit of ${MAX_FIELDS}.`);
  return domain;
}

function propertiesOf({ kind, expression, json }: Shape, context: Context): Record<string, unknown> {
  const { assumptions, place } = context;
  // The semicolon marks the dialect.
  const statement = (text: string): string => (text.endsWith(';') ? text : `${text};`);
  switch (kind) {
    case 'source': {
      assumptions.add('sourceRate').add('packetDomain');
      const [opening] = /^\{\s*p\s+in\s+PacketDomain\s*\|?/.exec(expression) ?? [''];
      if (expression !== '' && !(opening && expression.endsWith('}')))
        throw new InputError(`${place}: A source's function must have the form {p in PacketDomain | CONDITION}.`);
      // Blanks keep the columns of messages right.
      const condition = ' '.repeat(opening.length) + (expression.slice(opening.length, -1).trimEnd() || 'true');
      return { mode: 'fair', rate: 0.1, emit: translateSubset(statement(condition), context) };
    }
    case 'sink':
      assumptions.add('sinkRate');
      return { mode: 'fair', rate: 1 };
    case 'queue': {
      if (isAbsent(json.qSize)) assumptions.add('missingSize');
      const size = wholeNumber(json.qSize ?? 2);
      if (size === undefined) throw new InputError(`${place}: "qSize" must be a whole number.`);
      return { size };
    }
    case 'function':
      assumptions.add(expression ? 'keptFields' : 'emptyFunction');
      return expression ? { apply: translateAssignments(statement(expression), context) } : {};
    case 'switch':
      if (!expression) throw new InputError(`${place}: A switch needs a condition.`);
      assumptions.add('firstOutput');
      return { when: [translateCondition(statement(expression), context)] };
    case 'join':
      if (!['', '0', '1'].includes(expression)) throw new InputError(`${place}: A join's token input must be 0 or 1.`);
      if (expression !== '1') assumptions.add(expression ? 'swappedJoin' : 'missingTokenInput');
      return {};
    case 'merge':
      assumptions.add('arbitration');
  }
  return {};
}

function placementOf({ at, json, inputs, outputs, kind }: Shape, assumptions: Assumptions): Partial<ModelNode> {
  if (!at) return {};
  const isEnd = kind !== 'instance' && inputs.length + outputs.length === 1;
  const rotation = isEnd ? 0 : ROTATIONS[wholeNumber(json.orientation) ?? 0];
  if (rotation) assumptions.add('inferredOrientation');
  return { at: [snap(at[0] * SCALE), snap(at[1] * SCALE)], ...turned(rotation) };
}

function channelOf(
  json: JsonObject,
  index: number,
  shapes: ReadonlyMap<number, Shape>,
  portsOf: (shape: Shape, side: 'inputs' | 'outputs') => readonly (string | undefined)[],
): Channel {
  // "Source" and "sink" are the ends in the order of drawing. Only the connectors' names give the direction.
  const ends = [0, 2].map((k) => {
    const [idKey, connectorKey] = CONNECTION_KEYS.slice(k);
    const shape = shapes.get(wholeNumber(json[idKey]) ?? -1);
    if (!shape) throw new InputError(`"${idKey}" is the id of no shape.`);
    const connector = json[connectorKey];
    const match = typeof connector === 'string' && /^(in|out)(\d+)$/i.exec(connector.trim());
    if (!match) throw new InputError(`"${connectorKey}" must be a connector, such as "In1" or "Out2".`);
    const isOutput = match[1].toLowerCase() === 'out';
    const port = portsOf(shape, isOutput ? 'outputs' : 'inputs')[Number(match[2])];
    if (port === undefined) throw new InputError(`The ${shape.kind} "${shape.name}" has no connector ${match[0]}.`);
    return { isOutput, port: `${shape.name}.${port}` };
  });
  if (ends[0].isOutput === ends[1].isOutput)
    throw new InputError(`It joins two ${ends[0].isOutput ? 'outputs' : 'inputs'}.`);
  const [from, to] = ends[0].isOutput ? ends : ends.toReversed();
  return { name: `c${index}`, from: from.port, to: to.port };
}
