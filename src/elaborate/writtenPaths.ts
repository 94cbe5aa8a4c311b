// The paths in assertions on state and in probes, as they are typed. This works on the text, so that edits and
// comparisons can follow a path even where the formula around it has a mistake.
import { tokenize, type Token } from '../expr/tokens';
import type { Span } from '../expr/ast';
import type { Module, Probe, StateAssertion } from '../model/model';

/** What a module states about itself, beside its drawing. */
export type Property = StateAssertion | Probe;

export const PROPERTY_LISTS = ['assert', 'probes'] as const;
export type PropertyList = (typeof PROPERTY_LISTS)[number];

export interface WrittenPath {
  /** As in `cache[a].ctl` or `link[k]:ar`. */
  readonly path: string;
  /** What an assertion reads of that node: `state`, `count` or a variable. A path without it leads to a channel. */
  readonly reads?: string;
}

export function propertiesIn({ assert = [], probes = [] }: Module): Property[] {
  return [...assert, ...probes];
}

export function isProbe(property: Property): property is Probe {
  return !('always' in property);
}

/** As in `the probe "read"`. */
export function describeProperty(property: Property): string {
  return `the ${isProbe(property) ? 'probe' : 'assertion'} "${property.name}"`;
}

const isWord = ({ type, text }: Token): boolean => type === 'name' || (type === 'symbol' && /^[a-z]/.test(text));
const isSign = (token: Token, sign: string): boolean => token.type === 'symbol' && token.text === sign;

/** The position behind the word at `start` and its subscripts. */
function endOfStep(tokens: readonly Token[], start: number): number {
  let position = start + 1;
  for (let depth = 0; tokens[position].type !== 'end'; position++) {
    if (isSign(tokens[position], '[')) depth++;
    else if (depth === 0) break;
    else if (isSign(tokens[position], ']')) depth--;
  }
  return position;
}

/** Each span takes in what is read, as in `q[k].count`. */
export function statePathsIn(text: string): (Required<WrittenPath> & Span)[] {
  const tokens = tokenize(text);
  const found: (Required<WrittenPath> & Span)[] = [];
  for (let first = 0; first < tokens.length; first++) {
    if (!isWord(tokens[first])) continue;
    let last = first;
    for (let dot = endOfStep(tokens, last); isSign(tokens[dot], '.') && isWord(tokens[dot + 1]);) {
      last = dot + 1;
      dot = endOfStep(tokens, last);
    }
    if (last === first) continue;
    const { start } = tokens[first];
    const path = text.slice(start, tokens[last - 2].end).replace(/\s*\.\s*|\s+(?=\[)/g, (gap) => gap.trim());
    found.push({ path, reads: tokens[last].text, start, end: tokens[last].end });
    first = last;
  }
  return found;
}

/** The condition with a plain name of the same length in each path's place, so that spans hold for both. */
export function maskPaths(text: string): string {
  return statePathsIn(text).reduce(
    (masked, { start, end }) => masked.slice(0, start) + '_'.repeat(end - start) + masked.slice(end),
    text,
  );
}

export function pathsOf(property: Property): WrittenPath[] {
  return isProbe(property) ? [{ path: property.start }, { path: property.end }] : statePathsIn(property.always);
}

export function writtenText({ path, reads }: WrittenPath): string {
  return reads === undefined ? path : `${path}.${reads}`;
}

/** Gives the property itself if no path changes. */
export function mapWrittenPaths<T extends Property>(property: T, change: (written: WrittenPath) => WrittenPath): T {
  const own: Property = property;
  if (isProbe(own)) {
    const [start, end] = pathsOf(own).map((written) => change(written).path);
    return start === own.start && end === own.end ? property : { ...property, start, end };
  }
  const always = statePathsIn(own.always).reduceRight((text, written) => {
    const changed = writtenText(change(written));
    return changed === writtenText(written) ? text : text.slice(0, written.start) + changed + text.slice(written.end);
  }, own.always);
  return always === own.always ? property : { ...property, always };
}

/** Changes what stands in each `[…]` of a path. A subscript may hold brackets of its own. */
export function mapPathSubscripts(path: string, change: (subscript: string) => string): string {
  let result = '';
  let copied = 0;
  let depth = 0;
  for (let position = 0; position < path.length; position++) {
    if (path[position] === '[') {
      depth++;
      if (depth > 1) continue;
      result += path.slice(copied, position + 1);
      copied = position + 1;
    } else if (path[position] === ']' && depth > 0) {
      depth--;
      if (depth > 0) continue;
      result += change(path.slice(copied, position));
      copied = position;
    }
  }
  return result + path.slice(copied);
}
