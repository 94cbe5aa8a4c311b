// Checks a probe's expressions against the packets that its channels can carry.
import { ExprError, namesIn, subexpressions } from '../expr/ast';
import type { BoundCondition } from '../expr/bind';
import { fitsBits, hull, RESULT_BITS } from '../expr/integers';
import { suggestion } from '../model/names';
import { NONE, type Bdd } from '../packets/sets/bdd';
import { Evaluator } from '../packets/sets/evaluator';
import type { FieldType } from '../packets/type';
import { PropertyError, within } from '../primitives/properties';
import type { Inference } from './infer';
import type { Network } from './network';
import { PROBE_SIDES, type BoundProbe } from './probes';
import type { Problems } from './problems';
import { soughtLabels } from './unusedLabels';

const OPERATION_BUDGET = 100_000;

/** Gives the probes with the types of their keys. */
export function typeProbes({ probes }: Network, inference: Inference, problems: Problems): BoundProbe[] {
  return probes.map((probe) => {
    try {
      return new ProbeTyper(probe, inference, problems).typed();
    } catch (error) {
      if (!(error instanceof PropertyError)) throw error;
      const { property: part, span } = error.origin;
      problems.error('type-error', { ...probe.place, part, span }, error.message);
      return probe;
    }
  });
}

class ProbeTyper {
  private readonly evaluator: Evaluator;

  constructor(
    private readonly probe: BoundProbe,
    private readonly inference: Inference,
    private readonly problems: Problems,
  ) {
    this.evaluator = new Evaluator(inference.space, OPERATION_BUDGET);
  }

  typed(): BoundProbe {
    const { probe } = this;
    const { key, check } = probe;
    const counted = PROBE_SIDES.map((side) => this.packetsCounted(side));
    const keyType = key && within({ property: 'key' }, () => this.keyTypeOf(key, counted));
    if (check && !counted.includes(NONE)) within({ property: 'check' }, () => this.checkPairs(check, counted));
    return { ...probe, keyType };
  }

  /** The packets that open a transaction, or those that close one. */
  private packetsCounted(side: 'start' | 'end'): Bdd {
    const { path, channel, when } = this.probe[side];
    const carried = this.inference.sets[channel];
    if (!when || carried === NONE) return carried;
    const part = `${side}When`;
    const { yes } = within({ property: part }, () => {
      this.refuseAmbiguity(when, carried);
      return this.evaluator.split(when.expr, carried);
    });
    const hasWarned = this.warnOfLabels(part, when);
    if (yes === NONE && !hasWarned)
      this.problems.warning('bad-probe', { ...this.probe.place, part }, `No packet on ${path} meets this.`);
    return yes;
  }

  private keyTypeOf(key: BoundCondition, counted: readonly Bdd[]): FieldType | undefined {
    const types = PROBE_SIDES.flatMap((side, k) => {
      if (counted[k] === NONE) return [];
      try {
        return this.valuesOf(key, counted[k]);
      } catch (error) {
        throw error instanceof ExprError ? new ExprError(`At the ${side}: ${error.message}`, error.span) : error;
      }
    });
    const [first, second = first] = types;
    if (types.length === 0) return undefined;
    if (first.sort === 'integer' && second.sort === 'integer') return { ...first, ...hull(first, second) };
    if (first.sort === 'label' && second.sort === 'label')
      return { ...first, labels: [...new Set([...first.labels, ...second.labels])] };
    throw new ExprError('The key is an integer on one of the two channels, and a label on the other.', key.expr);
  }

  private valuesOf(key: BoundCondition, packets: Bdd): FieldType {
    this.refuseAmbiguity(key, packets);
    const value = this.evaluator.evaluate(key.expr, packets);
    const field = { name: 'key', optional: false };
    if (value.sort === 'label') return { ...field, sort: 'label', labels: [...value.cases.keys()] };
    const { lo, hi } = value.wide ? value : this.evaluator.tighten(value, packets);
    if (value.wide || fitsBits({ lo, hi }, RESULT_BITS[2])) return { ...field, sort: 'integer', lo, hi };
    throw new ExprError(`A computed key may have ${RESULT_BITS[2]} bits, and this can have more.`, key.expr);
  }

  private checkPairs(check: BoundCondition, [starts, ends]: readonly Bdd[]): void {
    const { space } = this.inference;
    const read = new Set(namesIn(check.expr).flatMap(({ name, input }) => (input === 1 ? name : [])));
    const copied = space.move(ends, ({ field }) => (read.has(field) ? space.slot(field, 1) : undefined));
    this.evaluator.split(check.expr, space.bdd.and(starts, copied));
    this.warnOfLabels('check', check);
  }

  private refuseAmbiguity({ paramReads }: BoundCondition, packets: Bdd): void {
    const { fields } = this.inference.space.typeOf(packets);
    const read = paramReads.find(({ name }) => fields.some((field) => field.name === name));
    if (read) throw new ExprError(`"${read.name}" is both a parameter and a field here. Rename one of them.`, read);
  }

  /** Warns of each label that is looked for and that neither channel carries, and tells whether there is one. */
  private warnOfLabels(part: string, { expr }: BoundCondition): boolean {
    const { probe, inference } = this;
    const fields = PROBE_SIDES.flatMap((side) => inference.space.typeOf(inference.sets[probe[side].channel]).fields);
    const carried = fields.flatMap((field) => (field.sort === 'label' ? field.labels : []));
    const renamed = subexpressions(expr).flatMap((own) => (own.op === 'with' ? [...own.renames.values()] : []));
    let hasWarned = false;
    for (const own of subexpressions(expr)) {
      for (const label of soughtLabels(own)) {
        if (typeof label !== 'string' || carried.includes(label) || renamed.includes(label)) continue;
        const place = { ...probe.place, part, span: { start: own.start, end: own.end } };
        const message = `No packet on the probe's channels has the label '${label}'.${suggestion(label, carried)}`;
        this.problems.warning('unused-label', place, message);
        hasWarned = true;
      }
    }
    return hasWarned;
  }
}
