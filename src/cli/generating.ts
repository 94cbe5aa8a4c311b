// The options that `generate` and `regenerate` share.
import { InvalidArgumentError, type Command } from 'commander';
import { existsSync } from 'node:fs';
import { within } from '../import/format';
import { InputError } from '../model/errors';
import type { Model } from '../model/model';
import { classSettings, onlyEndpointOf } from '../noc/generate/ownEndpoint';
import type { Request } from '../noc/generate/settings';
import { decodeText } from '../text/decode';
import { readBytes } from './io/files';
import { loadModel } from './load';

export interface GeneratorOptions {
  readonly set?: Readonly<Record<string, string>>;
  readonly edges?: string;
  readonly trace?: string;
  readonly flows?: string;
  readonly endpoint?: string;
  readonly json?: boolean;
}

function addSetting(text: string, settings: GeneratorOptions['set']): GeneratorOptions['set'] {
  const match = /^([^=]+)=(.*)$/s.exec(text);
  if (!match) throw new InvalidArgumentError('Write NAME=VALUE, as in width=8.');
  return { ...settings, [match[1].trim()]: match[2] };
}

export function withGeneratorOptions(command: Command): Command {
  return command
    .option('--set <NAME=VALUE>', 'a setting of the generator (repeatable)', addSetting)
    .option('--edges <FILE>', 'for a graph: an edge list, or an anynet file')
    .option('--trace <FILE>', 'take the traffic from a CSV file of cycle, source, destination')
    .option('--flows <FILE>', 'take the traffic from a table of source, destination, packets a cycle')
    .option('--endpoint <FILE[:MODULE]>', 'put your own module at each terminal');
}

function readTable(path?: string): string | undefined {
  if (path === undefined) return undefined;
  const bytes = readBytes(path);
  return within(path, () => decodeText(bytes));
}

/** Without a file's name before the colon, the module is one of `document`. */
function readEndpoint(text: string, document?: Model): { library: Model; endpoint: string } {
  const named = existsSync(text) ? null : /^(.*):([^:/\\]+)$/s.exec(text);
  const file = named?.[1] ?? text;
  const library = file === '' ? document : loadModel(file);
  if (!library) throw new InputError('Name the file that has the endpoint, as in --endpoint parts.xmas.json:cpu.');
  return { library, endpoint: named?.[2] ?? within(file, () => onlyEndpointOf(library)) };
}

/** All that the options ask for, with their files read. */
export function requestedBy(options: GeneratorOptions, document?: Model): Omit<Request, 'kind'> {
  const own = options.endpoint === undefined ? undefined : readEndpoint(options.endpoint, document);
  return {
    settings: { ...(own && classSettings(own.library, own.endpoint)), ...options.set },
    edges: readTable(options.edges),
    trace: readTable(options.trace),
    flows: readTable(options.flows),
    ...own,
  };
}
