import { Command } from 'commander';
import { generateWithNotes } from '../../noc/generate/generate';
import { KINDS, settingsOf } from '../../noc/generate/settings';
import { requestedBy, withGeneratorOptions, type GeneratorOptions } from '../generating';
import { writeModel } from '../io/files';
import { printable, report } from '../print/report';

interface Options extends GeneratorOptions {
  readonly output: string;
}

function settingsHelp(): string {
  const all = KINDS.map(settingsOf);
  const isCommon = (name: string): boolean => all.every((settings) => name in settings);
  const lines = (kind: number, common: boolean): string[] =>
    Object.entries(all[kind])
      .filter(([name]) => isCommon(name) === common)
      .map(
        ([name, { help, options, fallback }]) => `  ${name.padEnd(14)} ${options?.join(', ') ?? help} [${fallback}]`,
      );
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

export const generate = withGeneratorOptions(
  new Command('generate').description('write a network on chip').argument('<kind>', KINDS.join(', ')),
)
  .requiredOption('-o, --output <OUT>', 'the file to write')
  .option('--json', 'print one JSON object')
  .addHelpText('after', settingsHelp)
  .action((kind: string, options: Options) => {
    const { model, notes } = generateWithNotes({ kind, ...requestedBy(options) });
    for (const note of notes) console.error(printable(`note: ${note}`));
    writeModel(options.output, model);
    report(options, { files: [options.output], ...(notes.length > 0 && { notes }) }, [
      `Wrote ${options.output}: ${model.title}. ${model.description}`,
    ]);
  });
