// Random expressions as text, each with a JavaScript function that says what it must mean.

const modulo = (a, b) => ((a % b) + b) % b;
const OPERATORS = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => (a - modulo(a, b)) / b,
  '%': modulo,
};
const BITWISE = { '&': (a, b) => a & b, '|': (a, b) => a | b, xor: (a, b) => a ^ b };
const COMPARISONS = {
  '==': (a, b) => a === b,
  '!=': (a, b) => a !== b,
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
};
export const LABELS = ['red', 'green', 'blue'];

/** `integers` and `labels` name the fields to read. A meaning takes a function from a name to its value. */
export function expressions(d, integers, labels, constants = [0, 1, 2, 3, 4, 7, 8, -1, -2, -5], bits = false) {
  const constant = (value) => ({ text: `(${value})`, value: () => BigInt(value) });
  const choice = (depth, make) => {
    const test = condition(depth - 1);
    const yes = make(depth - 1);
    const no = make(depth - 1);
    return { text: `(${test.text} ? ${yes.text} : ${no.text})`, value: (p) => (test.value(p) ? yes : no).value(p) };
  };

  function integer(depth) {
    if (depth <= 0) {
      const name = d.pick(integers);
      return d.chance(0.7) ? { text: name, value: (p) => BigInt(p(name)) } : constant(d.pick(constants));
    }
    if (d.chance(0.15)) return choice(depth, integer);
    if (bits && d.chance(0.7)) return bitwise(integer(depth - 1), integer(depth - d.int(1, 2)));
    const op = d.pick(Object.keys(OPERATORS));
    const a = integer(depth - 1);
    const b = integer(depth - d.int(1, 2));
    if (op !== '/' && op !== '%')
      return { text: `(${a.text} ${op} ${b.text})`, value: (p) => OPERATORS[op](a.value(p), b.value(p)) };
    if (d.chance(0.6)) {
      const divisor = d.pick(constants.filter(Boolean));
      return { text: `(${a.text} ${op} (${divisor}))`, value: (p) => OPERATORS[op](a.value(p), BigInt(divisor)) };
    }
    const name = d.pick(integers);
    return {
      text: `(${name} == 0 ? 1 : ${a.text} ${op} ${name})`,
      value: (p) => (p(name) === 0 ? 1n : OPERATORS[op](a.value(p), BigInt(p(name)))),
    };
  }

  function bitwise(a, b) {
    const op = d.pick([...Object.keys(BITWISE), '~', '<<', '>>']);
    if (op === '~') return { text: `(~${a.text})`, value: (p) => ~a.value(p) };
    if (op in BITWISE)
      return { text: `(${a.text} ${op} ${b.text})`, value: (p) => BITWISE[op](a.value(p), b.value(p)) };
    const most = d.pick([1, 7, 31, 63]);
    const by = d.chance(0.5)
      ? constant(d.int(0, most))
      : { text: `(${b.text} & ${most})`, value: (p) => b.value(p) & BigInt(most) };
    return {
      text: `(${a.text} ${op} ${by.text})`,
      value: (p) => (op === '<<' ? a.value(p) << by.value(p) : a.value(p) >> by.value(p)),
    };
  }

  function label(depth) {
    const name = d.pick(labels);
    const from = d.pick(LABELS);
    const to = d.pick(LABELS);
    if (depth <= 0) return d.chance(0.7) ? { text: name, value: (p) => p(name) } : { text: `'${to}'`, value: () => to };
    if (d.chance(0.4)) return choice(depth, label);
    const arg = label(depth - 1);
    const other = d.chance(0.3) && d.pick(LABELS);
    return {
      text: `${arg.text} with {${from}: ${to}${other ? `, _: ${other}` : ''}}`,
      value: (p) => (arg.value(p) === from ? to : other || arg.value(p)),
    };
  }

  function condition(depth) {
    const form = d.int(depth > 0 ? 0 : 3, 8);
    if (form <= 2) {
      const a = condition(depth - 1);
      const b = condition(depth - 1);
      if (form === 0) return { text: `(${a.text} and ${b.text})`, value: (p) => a.value(p) && b.value(p) };
      return { text: `(!${a.text} || ${b.text})`, value: (p) => !a.value(p) || b.value(p) };
    }
    if (form === 3) {
      const a = label(depth);
      const b = label(depth - 1);
      return { text: `(${a.text} == ${b.text})`, value: (p) => a.value(p) === b.value(p) };
    }
    if (form === 4) {
      const a = label(depth);
      const items = d.list(1, 2, () => d.pick(LABELS));
      return { text: `(${a.text} not in {${items}})`, value: (p) => !items.includes(a.value(p)) };
    }
    const a = integer(depth);
    const b = integer(depth - 1);
    const c = integer(0);
    if (form === 5)
      return {
        text: `(${a.text} in [${b.text}..${c.text}])`,
        value: (p) => a.value(p) >= b.value(p) && a.value(p) <= c.value(p),
      };
    if (form === 6) return { text: `(${a.text} in {-1, 2, 3})`, value: (p) => [-1n, 2n, 3n].includes(a.value(p)) };
    const op = d.pick(Object.keys(COMPARISONS));
    return { text: `(${a.text} ${op} ${b.text})`, value: (p) => COMPARISONS[op](a.value(p), b.value(p)) };
  }

  /** An integer from `lo` to `lo + size - 1`. */
  function wrapped(depth, lo, size) {
    const inner = integer(depth);
    return {
      text: `${inner.text} % ${size} + (${lo})`,
      value: (p) => Number(modulo(inner.value(p), BigInt(size))) + lo,
    };
  }

  return { integer, label, condition, wrapped };
}
