// Generates a network again with other settings, and keeps what the user has made of it.
// It is a three-way merge of the network as first generated, the document, and the new network.
import { compile } from '../../compile/compile';
import { describePlace } from '../../compile/problems';
import { own } from '../../diff/plain';
import { namesOf, withModule } from '../../edit/change';
import { renameModule } from '../../edit/modules';
import { pathExists, pathOfRow, pathsIn, prunePaths } from '../../edit/paths';
import { withoutMarks, withTwinsMarked } from '../../elaborate/twins';
import { splitNotes, withNotes } from '../../model/importNotes';
import { findModule, type Model } from '../../model/model';
import { freshName, plural } from '../../model/names';
import { generateUnchecked, type Generated } from '../generate/generate';
import type { Request } from '../generate/settings';
import { assemble, withWhatItNeeds } from './assemble';
import { baseOf } from './base';
import { notesOnCopies } from './copies';
import { culpritsAmong } from './culprits';
import { editsOf, type Edit } from './edits';
import { Names, type Loss } from './names';
import { changedSettings, CONSTANT_SETTINGS, startOf, type ChangedSetting } from './stored';
import { carryTraffic, notesOnAddresses } from './terminals';
import type { Versions } from './wiring';
import { listed } from './words';

export interface Regenerated extends Generated {
  readonly settings: readonly ChangedSetting[];
  readonly kept: readonly string[];
  readonly lost: readonly Loss[];
  /** The errors that the result has. */
  readonly errors: readonly string[];
  /** Whether some edits are lost only for the errors that they would cause. */
  readonly hasCulprits: boolean;
}

export interface Choices {
  /** Keeps even the edits that cause errors, for the user to mend. */
  readonly keepErrors?: boolean;
  /** The settings and files that the user gave anew, whose numbers are those of the new network's terminals. */
  readonly restated?: readonly string[];
}

const SINCE_IMPORT = 'The network has been regenerated since. These notes are about the file as it was opened.';

function errorsIn(model: Model): string[] {
  const errors = compile(model).problems.filter(({ severity }) => severity === 'error');
  return errors.map(({ place, message }) => `${describePlace(place)}: ${message}`);
}

/** The values that the settings start from are no edits once the user asks for others. */
function withoutOverruled({ base, edited, fresh }: Versions<Model>): Model {
  const overruled = (names: readonly string[], read: (model: Model) => object | undefined): Record<string, number> => {
    const isOverruled = (name: string): boolean =>
      [base, edited].every((model) => own(read(model), name) !== undefined) &&
      own(read(edited), name) !== own(read(fresh), name);
    return Object.fromEntries(names.filter(isOverruled).map((name) => [name, Number(own(read(edited), name))]));
  };
  const constants = { ...base.constants, ...overruled(Object.values(CONSTANT_SETTINGS), (model) => model.constants) };
  const depth = overruled(['depth'], (model) => findModule(model, base.top)?.params);
  return withModule({ ...base, constants }, base.top, ({ params }) => ({ params: { ...params, ...depth } }));
}

/** Wave rows and forced choices of things that are gone go too. Expectations stay, and fail until someone looks at them. */
function withoutDeadPaths(model: Model): { model: Model; lost: Loss[]; notes: string[] } {
  const pruned = prunePaths(model);
  const rows = (model.waves ?? []).filter((row) => !pruned.waves?.includes(row));
  const forced = (model.scenario?.forced ?? []).filter((forcing) => !pruned.scenario?.forced?.includes(forcing));
  const loss = (noun: string, paths: readonly string[]): Loss[] => {
    const why = `The new network has no ${listed([...new Set(paths)])}.`;
    return paths.length > 0 ? [{ what: plural(paths.length, noun), why }] : [];
  };
  const dead = pathsIn(model, model.expect ?? []).filter(({ path, kind }) => !pathExists(model, path, kind));
  const names = listed([...new Set(dead.map(({ path }) => path))]);
  return {
    model: pruned,
    lost: [
      ...loss(
        'wave row',
        rows.flatMap((row) => pathOfRow(row)?.path ?? []),
      ),
      ...loss(
        'forced choice',
        forced.map(({ node }) => node),
      ),
    ],
    notes: dead.length > 0 ? [`Expectations still name ${names}, which the new network lacks, and will fail.`] : [],
  };
}

/** A router or an endpoint that loses an edit stays in the document unused, unless even that gives errors. */
function withOldVersions(model: Model, models: Versions<Model>, lost: readonly Edit[]): Generated {
  const names = new Set(lost.filter(({ isHarmless }) => !isHarmless).map(({ module }) => module));
  const olds = models.edited.modules.filter(({ name }) => names.has(name) && name !== models.base.top);
  const copies = olds.map((old) => ({ ...old, name: freshName(`${old.name}_before`, namesOf(model.modules)) }));
  if (copies.length === 0) return { model, notes: [] };
  const extended = withWhatItNeeds({ ...model, modules: [...model.modules, ...copies] }, models);
  if (errorsIn(extended.model).length > 0) return { model, notes: [] };
  const notes = olds.map(
    ({ name }, k) => `Your ${name} stays in the document as ${copies[k].name}, which nothing uses.`,
  );
  return { model: extended.model, notes: [...notes, ...extended.remarks] };
}

/** The user's title and description stay, though they may speak of the old settings. */
function notesOnTexts({ base, edited, fresh }: Versions<Model>): string[] {
  return (['title', 'description'] as const)
    .filter((key) => edited[key] && new Set([base[key], edited[key], fresh[key]]).size === 3)
    .map((key) => `The ${key} stays "${edited[key]}". The new settings would make it "${fresh[key]}".`);
}

/** Sets the obstacle of each edit that causes an error. A document that had errors keeps its edits, and the errors. */
function judge(
  models: Versions<Model>,
  edits: readonly Edit[],
  { keepErrors }: Choices,
): { edits: readonly Edit[]; errors: string[]; hasCulprits?: boolean } {
  const possible = edits.filter(({ obstacle }) => obstacle === undefined);
  const risky = possible.filter(({ isHarmless }) => !isHarmless);
  if (risky.length === 0 && models.fresh.generator?.endpoint === undefined) return { edits, errors: [] };
  const errorsWith = (some: readonly Edit[]): string[] => errorsIn(assemble(models, some).model);
  const errors = errorsWith(risky);
  if (errors.length === 0 || keepErrors || errorsIn(models.edited).length > 0) return { edits, errors };
  // The user's own modules are never dropped.
  const modules = risky.filter(({ differences: [{ path }] }) => path[0] === 'modules' && path.length === 2);
  const suspects = risky.filter((edit) => !modules.includes(edit));
  const culprits = culpritsAmong(suspects, (some) => errorsWith([...modules, ...some]));
  const judged = edits.map((edit) =>
    culprits.has(edit) ? { ...edit, obstacle: `It would cause an error at ${culprits.get(edit)}` } : edit,
  );
  return culprits.size > 0 ? { edits: judged, errors: [], hasCulprits: true } : { edits, errors };
}

/** The user's own endpoint comes from the document, unless the request has a library. */
export function regenerate(marked: Model, request: Request, choices: Choices = {}): Regenerated {
  const { model: document, notes: importNotes } = splitNotes(withoutMarks(marked));
  const stored = startOf(document).request;
  const settings = changedSettings(stored, request);
  const traffic = carryTraffic(stored, request, choices.restated);
  const generated = generateUnchecked({ ...traffic.request, library: request.library ?? document });
  const base = baseOf(document, generated.model);
  // A document without a title, such as an import, goes by its file's name and keeps doing so.
  const titled = (model: Model): Model => (document.title === undefined ? { ...model, title: undefined } : model);
  // The top module is named after the topology, but it is the same module in any.
  const { top } = generated.model;
  const oldTop = base.fault === undefined && !findModule(generated.model, base.model.top) ? base.model.top : top;
  const names = new Names({
    base: withTwinsMarked(titled(base.model)),
    edited: withTwinsMarked(document),
    fresh: withTwinsMarked(renameModule(titled(generated.model), top, oldTop)),
  });
  names.align();
  // Without a base, the document's top module may be the old network, which must give way.
  const firstTop = base.fault === undefined ? names.models.base.top : names.models.edited.top;
  const models = { ...names.models, base: { ...withoutOverruled(names.models), top: firstTop } };

  const { edits, errors, hasCulprits = false } = judge(models, editsOf(models, base.doubts), choices);
  const kept = edits.filter(({ obstacle }) => obstacle === undefined);
  const lost = edits.filter(({ obstacle }) => obstacle !== undefined);
  const assembled = assemble(models, kept);
  const pruned = withoutDeadPaths(assembled.model);
  const whole = withOldVersions(pruned.model, models, lost);
  const isTopFree = findModule(whole.model, oldTop) && !findModule(whole.model, top);
  const model = isTopFree ? renameModule(whole.model, oldTop, top) : whole.model;
  const hasOwnFormulas = request.endpoint !== undefined || kept.some(({ isHarmless }) => !isHarmless);
  const unknown = {
    what: 'Any edits to the generated modules and declarations',
    why: `The stored settings give no network to compare with. ${base.fault} Modules that may be edited stay, unused.`,
  };
  return {
    model: withNotes(withoutMarks(model), importNotes.length > 0 ? [...new Set([SINCE_IMPORT, ...importNotes])] : []),
    settings,
    kept: [...names.kept, ...kept.map(({ what }) => what)],
    lost: [
      ...(base.fault === undefined ? [] : [unknown]),
      ...traffic.lost,
      ...names.lost,
      ...lost.map(({ what, obstacle = '' }) => ({ what, why: obstacle })),
      ...pruned.lost,
    ],
    notes: [
      traffic.notes,
      hasOwnFormulas ? notesOnAddresses(stored, request) : [],
      generated.notes,
      base.remarks,
      names.remarks,
      assembled.remarks,
      notesOnCopies(assembled.model, models),
      notesOnTexts(models),
      pruned.notes,
      whole.notes,
    ].flat(),
    errors,
    hasCulprits,
  };
}
