import { Command } from 'commander';
import { testModel } from '../../services/expectations';
import { loadModel } from '../load';
import { withModelOptions, type ModelOptions } from '../options';
import { Progress } from '../print/progress';
import { EXIT, report } from '../print/report';

export const test = withModelOptions(new Command('test'), 'examples/*.xmas.json')
  .description('check the expectations stored in models')
  .argument('<files...>')
  .action(async (files: string[], options: ModelOptions) => {
    const checked = [];
    for (const file of files) {
      const model = loadModel(file);
      const progress = new Progress();
      const outcomes = await testModel(model, options.set, progress.update).finally(() => progress.clear());
      checked.push({ file, outcomes });
    }
    const results = checked.flatMap(({ file, outcomes }) => outcomes.map((outcome) => ({ file, ...outcome })));
    const failed = results.filter(({ failures }) => failures.length > 0).length;
    const passed = results.length - failed;
    const lines = checked.flatMap(({ file, outcomes }) => [
      outcomes.length > 0 ? file : `${file} has no expectations`,
      ...outcomes.flatMap(({ about, failures }) => [
        `  ${failures.length > 0 ? 'FAIL' : 'ok  '} ${about}`,
        ...failures.map((failure) => `       ${failure}`),
      ]),
    ]);
    report(options, { passed, failed, results }, [...lines, `${passed} passed, ${failed} failed`]);
    if (failed > 0) process.exitCode = EXIT.modelFault;
  });
