// Small pieces of SystemVerilog text.
import { widthOf } from '../../expr/integers';
import type { Net } from '../../netlist/netlist';

/** A number of bits, or a constant expression for it. */
export type Width = number | string;

const COLUMNS = 110;
const LONGEST_REMARK = 2000;

export function bitWidth(net: Net): number {
  return net.word ?? widthOf(net);
}

export function logicType(width: Width, signed = false): string {
  const type = signed ? 'logic signed' : 'logic';
  if (typeof width === 'string') return `${type} [${width}-1:0]`;
  return width > 1 ? `${type} [${width - 1}:0]` : type;
}

export function literal(value: bigint, width: Width, radix: 'd' | 'h' = 'd'): string {
  if (typeof width === 'string') return value === 0n ? "'0" : `${width}'(${value})`;
  const bits = BigInt.asUintN(width, value);
  if (width === 1) return `1'b${bits}`;
  if (value < 0n && radix === 'd') return `-${width}'d${BigInt.asUintN(width, -value)}`;
  return `${width}'${radix}${bits.toString(radix === 'd' ? 10 : 16)}`;
}

export function select(name: string, total: number, offset: number, width: number): string {
  if (width === total) return name;
  return width === 1 ? `${name}[${offset}]` : `${name}[${offset + width - 1}:${offset}]`;
}

export function concatenation(parts: readonly string[]): string {
  return parts.length === 1 ? parts[0] : `{${parts.join(', ')}}`;
}

export function indented(lines: readonly string[]): string[] {
  return lines.map((line) => (line === '' ? line : `  ${line}`));
}

/** A member's code is its place in the list. */
export function enumDeclaration(name: string, width: number, members: readonly string[]): string[] {
  const lines = members.map((member, code) => {
    const comma = code < members.length - 1 ? ',' : '';
    return `${member} = ${literal(BigInt(code), width)}${comma}`;
  });
  return [`typedef enum logic [${width - 1}:0] {`, ...indented(lines), `} ${name};`];
}

/** Breaks a line at spaces. Each further line starts with `hanging`. */
export function wrapped(line: string, hanging = '    '): string[] {
  if (line.length <= COLUMNS) return [line];
  const [first, ...words] = line.split(' ');
  const lines = [first];
  for (const word of words) {
    if (lines[lines.length - 1].length + word.length < COLUMNS) lines[lines.length - 1] += ` ${word}`;
    else lines.push(hanging + word);
  }
  return lines;
}

/** Breaks an assignment that is too long after each of its outermost `&&`, `||` or `:`. */
export function assignmentByTerms(target: string, value: string): string[] {
  const whole = `assign ${target} = ${value};`;
  if (whole.length <= COLUMNS) return [whole];
  const terms = [''];
  let depth = 0;
  for (const word of value.split(' ')) {
    depth += word.replace(/[^({]/g, '').length - word.replace(/[^)}]/g, '').length;
    terms[terms.length - 1] += ` ${word}`;
    // The rivals of a rule are the terms of one negation.
    const isOutermost = depth === 0 || (depth === 1 && word === '||' && value.includes(' && !(('));
    if (isOutermost && ['&&', '||', ':'].includes(word)) terms.push('');
  }
  terms[terms.length - 1] += ';';
  return [`assign ${target} =`, ...terms.flatMap((term) => wrapped(term.trim())).map((line) => `    ${line}`)];
}

/** A user's text for one line of a comment. It cannot end the line, open or close a comment, or start a directive. */
export function inert(text: string): string {
  const escape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  const short = text.length > LONGEST_REMARK ? `${text.slice(0, LONGEST_REMARK)}…` : text;
  return short.replace(/[`\\\p{Cc}\p{Cs}\u2028-\u202e\u2066-\u2069]|(?<=\*)\/|\/(?=\*)/gu, escape);
}

/** Tools obey a comment that starts with a word such as `verilator`, so `text` must start with words of ours. */
export function comment(text: string): string[] {
  return wrapped(`// ${inert(text)}`, '// > ');
}

/** A user's paragraphs, behind a mark that keeps them from being read as directives. */
export function quotation(text = ''): string[] {
  return text.split(/\r?\n/).flatMap((line) => (line.trim() === '' ? [] : comment(`> ${line}`)));
}

/** Each row of `ports` goes on a line of its own. */
export function instantiation(
  module: string,
  name: string,
  parameters: readonly (readonly [parameter: string, value: string])[],
  ports: readonly (readonly (readonly [port: string, signal: string])[])[],
): string[] {
  const bind = ([formal, actual]: readonly [string, string]): string => `.${formal}(${actual})`;
  const list = (rows: readonly string[]): string[] =>
    indented(rows.flatMap((row, k) => wrapped(k < rows.length - 1 ? `${row},` : row)));
  const values = parameters.map(bind);
  const head = `${module} ${values.length > 0 ? `#(${values.join(', ')}) ` : ''}${name} (`;
  return [
    ...(head.length <= COLUMNS || values.length === 0 ? [head] : [`${module} #(`, ...list(values), `) ${name} (`]),
    ...list(ports.filter((row) => row.length > 0).map((row) => row.map(bind).join(', '))),
    ');',
  ];
}
