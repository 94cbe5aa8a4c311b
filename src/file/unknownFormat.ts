// Names a text that is in no format of ours, so that it is not taken for faulty JSON.
import { InputError } from '../model/errors';

const CHARACTERS_EXAMINED = 20_000;
const COMMENTS = /\/\*[^]*?(\*\/|$)|\/\/.*/g;
const JSON_START = /^\s*(\{|\[\s*([[\]{"\d-]|$))/;
/** A model with something in front, such as a code fence. The JSON parser says what is wrong with it. */
const MODEL_KEYS = /"(format|modules|NETWORK|shapes)"\s*:|^<{7} /m;
const FORMATS_OPENED =
  'It opens its own models, and those of WickedXmas, xmas-designer, Workcraft, MaDL, BookSim and Noxim.';
const USE_GENERATOR = 'The network generator takes a topology as a list of edges.';

/** Each with what to do instead. */
const FORMATS: readonly (readonly [pattern: RegExp, name: string, advice: string])[] = [
  [/^\s*(strict\s+)?(di)?graph\b[^{\n]*\s*\{/, 'a Graphviz graph', USE_GENERATOR],
  [/^\s*(`\w+|module\s+\w+\s*[#(;])/, 'Verilog', FORMATS_OPENED],
  [/^\s*\$(date|version|timescale|comment)\b/, 'a value change dump', FORMATS_OPENED],
  [/^%PDF-/, 'a PDF document', FORMATS_OPENED],
];

function startOf(text: string): string {
  return text.slice(0, CHARACTERS_EXAMINED).replace(COMMENTS, ' ');
}

/** Throws if the text is in one of the formats that can be named. */
export function refuseNamedFormat(text: string): void {
  const start = startOf(text).trimStart();
  for (const [pattern, name, advice] of FORMATS)
    if (pattern.test(start)) throw new InputError(`This is ${name}, a format that Garland does not read. ${advice}`);
}

export function looksLikeJson(text: string): boolean {
  const start = startOf(text);
  return JSON_START.test(start) || MODEL_KEYS.test(start);
}

export function refuseUnknownFormat(text: string): void {
  if (startOf(text).trim() === '' || looksLikeJson(text)) return;
  refuseNamedFormat(text);
  throw new InputError(
    `This is in a format that Garland does not read. ${FORMATS_OPENED} An edge list or a trace goes to the network generator.`,
  );
}
