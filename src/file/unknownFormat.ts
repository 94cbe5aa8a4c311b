// Names a text that is in no format of ours, so that it is not taken for faulty JSON.
import { InputError } from '../model/errors';

const SKIMMED = 20_000;
const COMMENTS = /\/\*[^]*?(\*\/|$)|\/\/.*/g;
const JSON_START = /^\s*(\{|\[\s*([[\]{"\d-]|$))/;
/** A model with something in front, such as a code fence. The JSON parser says what is wrong with it. */
const MODEL_KEYS = /"(format|modules|NETWORK|shapes)"\s*:|^<{7} /m;
const OPENS = 'It opens its own models, and those of WickedXmas, xmas-designer, Workcraft and MaDL.';
const GENERATOR = 'The network generator takes a topology as a list of edges.';

/** Each with what to do instead. */
const FORMATS: readonly (readonly [sign: RegExp, name: string, advice: string])[] = [
  [/^\s*(router|node)[ \t]+\d+[ \t]+(router|node)[ \t]+\d+/, 'an anynet topology of BookSim', GENERATOR],
  [/\b(topology|routing_function|num_vcs)\s*=\s*\w+\s*;/, 'a configuration of BookSim', GENERATOR],
  [/^\s*(strict\s+)?(di)?graph\b[^{\n]*\s*\{/, 'a Graphviz graph', GENERATOR],
  [/^\s*(`\w+|module\s+\w+\s*[#(;])/, 'Verilog', OPENS],
  [/^\s*\$(date|version|timescale|comment)\b/, 'a value change dump', OPENS],
  [/^%PDF-/, 'a PDF document', OPENS],
];

export function refuseUnknownFormat(text: string): void {
  const start = text.slice(0, SKIMMED).replace(COMMENTS, ' ');
  if (start.trim() === '' || JSON_START.test(start) || MODEL_KEYS.test(start)) return;
  for (const [sign, name, advice] of FORMATS)
    if (sign.test(start.trimStart()))
      throw new InputError(`This is ${name}, a format that Garland does not read. ${advice}`);
  throw new InputError(
    `This is in a format that Garland does not read. ${OPENS} An edge list or a trace goes to the network generator.`,
  );
}
