// What the expression editor offers to complete.
import { isIdentifier, tokenize } from '../../expr/tokens';
import { describeValues, type PacketType } from '../../packets/type';

export interface Offer {
  readonly label: string;
  readonly detail?: string;
  readonly boost?: number;
}

/** What may be typed, and from which position. */
export interface Offers {
  readonly from: number;
  readonly options: Offer[];
}

export const KEYWORDS = ['and', 'or', 'not', 'in', 'with', 'has', 'drop', 'true', 'false'];

/** What may be typed after `before`, and from which position. Fields and labels are those that reach the node. */
export function offersAfter(
  before: string,
  inputs: readonly (PacketType | undefined)[],
  params: readonly (string | Offer)[],
): Offers {
  const from = before.search(/'?[\p{L}\p{M}\p{N}_]*$/u);
  const word = before.slice(from);
  const tokens = tokenize(before.slice(0, from)).slice(0, -1);
  const fields = inputs.flatMap((type) => type?.fields ?? []);

  // The labels of the field that was named last, or else of every field.
  const subject = tokens.findLast(({ type, text }) => type === 'name' && fields.some(({ name }) => name === text));
  const labels = [
    ...new Set(
      fields.flatMap((field) =>
        field.sort === 'label' && (!subject || field.name === subject.text) ? field.labels : [],
      ),
    ),
  ];
  const inBraces = tokens.findLast(({ type, text }) => type === 'symbol' && '{}'.includes(text))?.text === '{';
  const labelOffers = labels.map((text) => ({
    label: inBraces && isIdentifier(text) && !word.startsWith("'") ? text : `'${text}'`,
    detail: 'label',
  }));
  if (inBraces || word.startsWith("'")) return { from, options: labelOffers };

  const fieldsOf = (type: PacketType | undefined): Offer[] =>
    (type?.fields ?? []).map((field) => ({ label: field.name, detail: describeValues(field), boost: 2 }));
  const input = /\bi(\d+)\.$/.exec(before.slice(0, from));
  if (input) return { from, options: fieldsOf(inputs[Number(input[1])]) };
  return {
    from,
    options: [
      ...fieldsOf(inputs[0]),
      ...inputs
        .slice(1)
        .flatMap((type, k) =>
          fieldsOf(type).map((offer) => ({ ...offer, label: `i${k + 1}.${offer.label}`, boost: 1 })),
        ),
      ...params.map((name) => (typeof name === 'string' ? { label: name, detail: 'parameter', boost: 1 } : name)),
      ...labelOffers,
      ...KEYWORDS.map((label) => ({ label, boost: -1 })),
    ],
  };
}
