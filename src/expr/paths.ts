// Paths in expressions, such as `cache[a].ctl.state`, which `parseWithPaths` reads.
import { suggestion } from '../model/names';
import { ExprError, namesIn, type Expr, type NameExpr, type PathStep } from './ast';
import type { Params } from './bind';
import { fold } from './fold';
import { checkSort } from './sorts';

/** The step with its indices worked out, as in `cache[2]`. */
export function stepName({ name, indices }: PathStep, params: Params): string {
  return name + indices.map((index) => `[${indexValue(index, params)}]`).join('');
}

/** The whole path with its indices worked out. A bare name stays as it is. */
export function pathName({ name, path }: NameExpr, params: Params): string {
  return path ? path.map((step) => stepName(step, params)).join('.') : name;
}

function indexValue(index: Expr, params: Params): bigint {
  checkSort(index, 'integer', () => 'integer');
  const folded = fold(index, ({ name }) => params.get(name));
  if (folded.op === 'constant') return folded.value as bigint;
  const [unknown] = namesIn(folded);
  if (!unknown) throw new ExprError('This divides by 0.', folded);
  const hint = suggestion(unknown.name, params.keys());
  throw new ExprError(`An index must be constant, and "${unknown.name}" is no parameter here.${hint}`, unknown);
}
