// Imports MaDL networks.
import { withVersionNeeded } from '../../elaborate/version';
import { InputError } from '../../model/errors';
import { modelOf, type Format } from '../format';
import { Elaboration, type Findings } from './elaborate';
import { NOTES, type Note } from './notes';
import { settleSending } from './sending';
import type { Program } from './syntax';

/** Once the network has been built, these can only be processes that it does not use. */
function faultyProcesses({ statements }: Program): string[] {
  return statements.flatMap((statement) => {
    if (statement.is !== 'process') return [];
    try {
      statement.states();
      return [];
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return [`The process "${statement.name}" is not used, and has a mistake at ${error.message}`];
    }
  });
}

export const madl: Format<Program> = {
  title: 'MaDL',
  references: ({ uses }) => uses,
  convert(files) {
    const [main, ...used] = files;
    for (const { path, content } of used) content.file.path = path;
    // Only once everything has been seen is it known which parameters can stay, and which packets there are.
    const findings: Findings = { fixed: new Set(), made: new Set() };
    const [, { modules, notes, fields }] = [0, 1].map(() => {
      const pass = new Elaboration(files, findings);
      pass.top();
      return pass;
    });
    const fixed = main.content.statements.flatMap((each) =>
      each.is === 'param' && findings.fixed.has(each) ? [each.name] : [],
    );
    const listing = (text: string, items: readonly string[]): string[] =>
      items.length > 0 ? [`${text}: ${items.join(', ')}.`] : [];
    const model = withVersionNeeded(modelOf(main.path, settleSending(modules.all, notes)));
    const isEmpty = model.modules[0].nodes.length === 0;
    return {
      model: { ...model, watch: 'all' },
      notes: [
        ...(isEmpty ? ['The file builds no network. If it is a library of macros, open a file that uses it.'] : []),
        ...(Object.keys(NOTES) as Note[]).filter((note) => notes.has(note)).map((note) => NOTES[note]),
        ...faultyProcesses(main.content),
        ...listing('Parameters that shape the network or a type were replaced by their values', fixed),
        ...listing('Fields whose names were taken were renamed', [...fields.renamed]),
      ],
    };
  },
};
