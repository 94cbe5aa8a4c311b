// Renaming a type's field or label. Formulas know both by name alone, and not by type. So the uses follow only if
// the name belongs to this type alone, and otherwise the user is told which were left.
import { namesIn } from '../../expr/ast';
import { tokenize, type Token } from '../../expr/tokens';
import type { Box, Model, Packet } from '../../model/model';
import type { Kind } from '../../primitives/registry';
import { EditError, patch, revise } from '../change';
import { indicesIn } from '../formulas';
import { fieldsOf } from './fieldNames';
import { expressionsIn, rewritePackets, type Formula } from './packetFormulas';
import { checkDeclaredName, declared, renameKey, reviseValues, withoutKey } from './records';
import { withLabels, withType } from './types';
import { describeUses, distinctUses, EXPECTATION, machinesOf, type Remarked, type Use } from './uses';

/** How to find and change one field or label, wherever packets are spoken of. */
interface Renaming {
  tokensIn(formula: Formula): Token[];
  textFor(token: Token): string;
  inPacket(packet: Packet): Packet;
  inBox(box: Box): Box;
}

const THREADS: Kind = 'threads';
const THREAD_FIELDS = ['thread', 'ready', 'holds'];

function fieldRenaming(old: string, name: string): Renaming {
  return {
    tokensIn: (formula) => fieldTokens(formula, old),
    textFor: () => name,
    inPacket: (packet) => renameKey(packet, old, name),
    inBox: (box) => renameKey(box, old, name),
  };
}

function fieldTokens(formula: Formula, field: string): Token[] {
  if (!formula.text.includes(field)) return [];
  const tokens = tokenize(formula.text);
  const reads = expressionsIn(formula)
    .flatMap(namesIn)
    .filter(({ name, input }) => name === field && (input !== undefined || !formula.numbers.includes(name)));
  return tokens.filter(({ type, text, start, end }, k) => {
    if (type !== 'name' || text !== field || tokens[k + 1].text === '.') return false;
    const isTarget = formula.role === 'rewrite' && (tokens[k + 1].text === ':=' || tokens[k - 1]?.text === 'drop');
    return isTarget || reads.some((read) => read.start <= start && end <= read.end);
  });
}

function labelRenaming(old: string, name: string): Renaming {
  const renamed = <T>(value: T): T | string => (value === old ? name : value);
  const isWord = /^[a-zA-Z]\w*$/.test(name);
  return {
    tokensIn: ({ text }) => labelTokens(text, old),
    textFor: ({ type }) => (type !== 'label' && isWord ? name : `'${name}'`),
    inPacket: (packet) => reviseValues(packet, renamed),
    inBox: (box) => reviseValues(box, (values) => revise<unknown>(values, renamed) as Box[string]),
  };
}

/** Inside braces a label needs no quotes, and a bare `_` stands for all others. */
function labelTokens(text: string, label: string): Token[] {
  if (!text.includes(label)) return [];
  let inBraces = false;
  return tokenize(text).filter((token) => {
    if (token.type === 'label') return token.text === label;
    if (token.text === '{' || token.text === '}') inBraces = token.text === '{';
    return inBraces && token.text === label && /^[\p{L}_]/u.test(label) && label !== '_';
  });
}

function follow(model: Model, renaming: Renaming): { model: Model; uses: Use[] } {
  const uses: Use[] = [];
  const noting = <T>(use: Use, before: T, after: T): T => {
    if (after !== before) uses.push(use);
    return after;
  };
  const rewritten = rewritePackets(model, {
    formula(formula) {
      const tokens = renaming.tokensIn(formula);
      if (tokens.length > 0) uses.push(formula.use);
      const replace = (text: string, token: Token): string =>
        text.slice(0, token.start) + renaming.textFor(token) + text.slice(token.end);
      return tokens.reduceRight(replace, formula.text);
    },
    packet: (packet, use) => noting(use, packet, renaming.inPacket(packet)),
  });
  const inBoxes = (boxes: readonly Box[]): readonly Box[] =>
    revise(boxes, (box) => noting(EXPECTATION, box, renaming.inBox(box)));
  const expect = rewritten.expect?.map((expectation) =>
    patch(expectation, { types: expectation.types && reviseValues(expectation.types, inBoxes) }),
  );
  return { model: patch(rewritten, { expect }), uses: distinctUses(uses) };
}

/** `obstacle` says why the uses cannot follow, if they cannot. */
function conclude(model: Model, old: string, renaming: Renaming, obstacle: string | undefined): Remarked {
  const followed = follow(model, renaming);
  if (obstacle && followed.uses.length > 0)
    return { model, remarks: [`${obstacle}, so "${old}" was left as it is in ${describeUses(followed.uses)}.`] };
  const invariants = (model.expect ?? []).flatMap((expectation) => expectation.invariants ?? []);
  const classes = invariants.flatMap((text) => text.match(/\[.*?\]/g) ?? []);
  const isInInvariant = classes.some((text) => tokenize(text).some((token) => token.text === old));
  return {
    model: followed.model,
    remarks: isInInvariant ? [`"${old}" was left as it is in the expected invariants.`] : [],
  };
}

function checkFieldName(model: Model, name: string): void {
  if (Object.hasOwn(model.constants ?? {}, name))
    throw new EditError(`"${name}" is a constant, so a field cannot have that name.`);
}

/** In a module with a parameter or an index of the new name, the renamed field would read as that. */
function refuseCapture(model: Model, uses: readonly Use[], name: string): void {
  for (const module of model.modules) {
    const use = uses.find((each) => each.module === module.name);
    if (use && (Object.hasOwn(module.params ?? {}, name) || indicesIn(module).has(name)))
      throw new EditError(`"${name}" is a parameter or an index where ${use.label} uses this field.`);
  }
  for (const { vars, use } of machinesOf(model)) {
    if ((name === 'state' || Object.hasOwn(vars, name)) && uses.some(({ label }) => label === use.label))
      throw new EditError(`The machine ${use.label} uses this field, and has a "${name}" of its own.`);
  }
}

function fieldObstacle(model: Model, type: string, old: string, name: string): string | undefined {
  const other = Object.entries(model.types ?? {}).find(([each, fields]) => each !== type && Object.hasOwn(fields, old));
  if (other) return `The type "${other[0]}" has that field too`;
  const hasThreads = model.modules.some(({ nodes }) => nodes.some(({ kind }) => kind === THREADS));
  if (hasThreads && THREAD_FIELDS.includes(old)) return 'Thread buffers know that field by its name';
  const namesake = fieldsOf(model).get(name);
  return namesake && `There is already a field "${name}", at ${namesake.label}`;
}

export function renameField(model: Model, type: string, old: string, name: string): Remarked {
  if (name === old) return { model, remarks: [] };
  checkDeclaredName('field', name, Object.keys(declared('type', model.types, type)));
  checkFieldName(model, name);
  const renaming = fieldRenaming(old, name);
  const obstacle = fieldObstacle(model, type, old, name);
  if (!obstacle) refuseCapture(model, follow(model, renaming).uses, name);
  const declaredAnew = withType(model, type, (fields) => renameKey(fields, old, name));
  return conclude(declaredAnew, old, renaming, obstacle);
}

/** `model` has the new label in its one field already. */
function labelObstacle(model: Model, old: string, name: string): string | undefined {
  for (const [type, fields] of Object.entries(model.types ?? {})) {
    const holder = Object.keys(fields).find((field) => fields[field].labels?.includes(old));
    if (holder) return `The field "${holder}" of "${type}" has that label too`;
  }
  const machine = machinesOf(model).find(({ states, vars }) =>
    [states, ...Object.values(vars).map(({ labels }) => labels)].some((labels) => labels?.includes(old)),
  );
  if (machine) return `The machine ${machine.use.label} has that label too`;
  const [namesake] = follow(model, labelRenaming(name, old)).uses;
  return namesake && `There is already a label "${name}", at ${namesake.label}`;
}

export function renameLabel(model: Model, type: string, field: string, old: string, name: string): Remarked {
  if (name === old) return { model, remarks: [] };
  if (name === '' || name.includes("'")) throw new EditError('A label cannot be empty, or hold a quote.');
  const declaredAnew = withLabels(model, type, field, (labels) => {
    if (labels.includes(name)) throw new EditError(`This field already has the label "${name}".`);
    return labels.map((label) => (label === old ? name : label));
  });
  return conclude(declaredAnew, old, labelRenaming(old, name), labelObstacle(declaredAnew, old, name));
}

/** The packets may go on having what a type no longer lists, so the removal is made, and the user is told. */
function remarksOnRemoval(model: Model, name: string, renaming: Renaming): string[] {
  const { uses } = follow(model, renaming);
  return uses.length === 0 ? [] : [`"${name}" is still used by ${describeUses(uses)}.`];
}

export function removeField(model: Model, type: string, name: string): Remarked {
  const removed = withType(model, type, (fields) => withoutKey(fields, name));
  return { model: removed, remarks: remarksOnRemoval(model, name, fieldRenaming(name, `${name}_`)) };
}

export function removeLabel(model: Model, type: string, field: string, label: string): Remarked {
  const removed = withLabels(model, type, field, (labels) => labels.filter((other) => other !== label));
  return { model: removed, remarks: remarksOnRemoval(model, label, labelRenaming(label, `${label}_`)) };
}
