import { Command, InvalidArgumentError } from 'commander';
import { within } from '../../import/format';
import { decodeText } from '../../text/decode';
import { generateWithNotes } from '../../noc/generate/generate';
import { KINDS, settingsOf } from '../../noc/generate/settings';
import { readBytes, writeModel } from '../io/files';
import { printable, report } from '../print/report';

interface Options {
  readonly set?: Readonly<Record<string, string>>;
  readonly edges?: string;
  readonly trace?: string;
  readonly flows?: string;
  readonly output: string;
  readonly json?: boolean;
}

function addSetting(text: string, settings: Options['set']): Options['set'] {
  const match = /^([^=]+)=(.*)$/s.exec(text);
  if (!match) throw new InvalidArgumentError('Write NAME=VALUE, as in width=8.');
  return { ...settings, [match[1].trim()]: match[2] };
}

function readTable(path?: string): string | undefined {
  if (path === undefined) return undefined;
  const bytes = readBytes(path);
  return within(path, () => decodeText(bytes));
}

function settingsHelp(): string {
  const all = KINDS.map(settingsOf);
  const isCommon = (name: string): boolean => all.every((settings) => name in settings);
  const lines = (kind: number, common: boolean): string[] =>
    Object.entries(all[kind])
      .filter(([name]) => isCommon(name) === common)
      .map(([name, { help, options, fallback }]) => `  ${name.padEnd(9)} ${options?.join(', ') ?? help} [${fallback}]`);
  const own = KINDS.flatMap((kind, k) => [`${kind}:`, ...lines(k, false)]);
  return [
    '',
    ...own,
    'Every kind:',
    ...lines(0, true),
    '',
    'Example:',
    '  garland generate mesh --set width=8 --set height=8 -o mesh.xmas.json',
  ].join('\n');
}

export const generate = new Command('generate')
  .description('write a network on chip')
  .argument('<kind>', KINDS.join(', '))
  .option('--set <NAME=VALUE>', 'one of the settings below (repeatable)', addSetting)
  .option('--edges <FILE>', 'for a graph: a line with two names for each link')
  .option('--trace <FILE>', 'take the traffic from a CSV file of cycle, source, destination')
  .option('--flows <FILE>', 'take the traffic from a table of source, destination, packets a cycle')
  .requiredOption('-o, --output <OUT>', 'the file to write')
  .option('--json', 'print one JSON object')
  .addHelpText('after', settingsHelp)
  .action((kind: string, options: Options) => {
    const edges = readTable(options.edges);
    const trace = readTable(options.trace);
    const flows = readTable(options.flows);
    const { model, notes } = generateWithNotes({ kind, settings: options.set, edges, trace, flows });
    for (const note of notes) console.error(printable(`note: ${note}`));
    writeModel(options.output, model);
    report(options, { files: [options.output], ...(notes.length > 0 && { notes }) }, [
      `Wrote ${options.output}: ${model.title}. ${model.description}`,
    ]);
  });
