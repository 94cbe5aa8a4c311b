import { Command, Option } from 'commander';
import { within } from '../../import/format';
import { regenerate as merge, type Regenerated } from '../../noc/regenerate/regenerate';
import { changed, describeSetting, startOf } from '../../noc/regenerate/stored';
import { OUTPUT, writeIfAsked, type OutputOptions } from '../changedModel';
import { requestedBy, withGeneratorOptions, type GeneratorOptions } from '../generating';
import { loadModel } from '../load';
import { EXIT, report } from '../print/report';

interface Options extends GeneratorOptions, OutputOptions {
  readonly kind?: string;
  readonly builtInEndpoint?: boolean;
  readonly keepErrors?: boolean;
  readonly force?: boolean;
}

function section(title: string, lines: readonly string[]): string[] {
  return lines.length > 0 ? ['', title, ...lines.map((line) => `  ${line}`)] : [];
}

function linesOf({ settings, kept, lost, errors, notes }: Regenerated): string[] {
  return [
    settings.length > 0 ? `Changes ${settings.map(describeSetting).join(', ')}.` : 'No setting changes.',
    ...section('Kept', kept),
    ...section(
      'Cannot be kept',
      lost.map(({ what, why }) => `${what}. ${why}`),
    ),
    ...section('Errors in the result', errors),
    ...section('Notes', notes),
  ];
}

export const regenerate = withGeneratorOptions(
  new Command('regenerate')
    .description('generate a network again with other settings, and keep the edits')
    .argument('<file>'),
)
  .addOption(new Option('--built-in-endpoint', 'go back to the built-in endpoint').conflicts('endpoint'))
  .option('--kind <KIND>', 'another topology')
  .option('--keep-errors', 'keep even the edits that cause errors')
  .option(...OUTPUT)
  .option('--force', 'write even if edits are lost, or the result has errors')
  .option('--json', 'print one JSON object')
  .addHelpText(
    'after',
    '\nThe settings are those of "garland generate --help". NAME= puts one back to its default.\n\nExample:\n  garland regenerate mesh.xmas.json --set width=5 --set height=5 -o mesh.xmas.json',
  )
  .action((file: string, options: Options) => {
    const document = loadModel(file);
    const start = within(file, () => startOf(document));
    const { library, ...asked } = requestedBy(options, document);
    const { request, remarks } = changed(start.request, {
      ...asked,
      kind: options.kind,
      ...(options.builtInEndpoint && { endpoint: undefined }),
    });
    const files = (['trace', 'flows'] as const).filter((name) => asked[name] !== undefined);
    const restated = [...files, ...Object.keys(asked.settings ?? {})];
    const result = merge(document, { ...request, library }, { keepErrors: options.keepErrors, restated });
    const { model, settings, kept, lost, errors } = result;
    const notes = [...start.remarks, ...remarks, ...result.notes];

    const isFaulty = lost.length + errors.length > 0;
    const isRefused = options.output !== undefined && !options.force && isFaulty;
    const ending = isRefused
      ? ['', 'Nothing was written. Give --force to accept this.']
      : writeIfAsked(options, () => model);
    const written = options.output !== undefined && !isRefused;
    report(options, { settings, kept, lost, errors, notes, written }, [...linesOf({ ...result, notes }), ...ending]);
    if (errors.length > 0 || (isFaulty && !written)) process.exitCode = EXIT.modelFault;
  });
