// Parses the body of a MaDL process.
import { arithmetic, atom, expression } from './expressions';
import { fault, type Expression, type ProcessState, type Transition, type Typed } from './syntax';
import type { Tokens } from './tokens';

export function processStates(tokens: Tokens): ProcessState[] {
  return block(tokens, () => state(tokens));
}

/** Items in braces, each with its semicolon. After a brace, a missing one can mean nothing else. */
function block<T>(tokens: Tokens, read: () => T): T[] {
  return tokens.between('{', '}', () => {
    const items: T[] = [];
    while (tokens.peek().text !== '}') {
      if (tokens.accept(';')) continue;
      items.push(read());
      if (tokens.peek(-1).text !== '}') tokens.expect(';');
    }
    return items;
  });
}

function typed(tokens: Tokens): Typed {
  const { at } = tokens;
  return { type: { is: 'named', name: tokens.word('a type'), at }, name: tokens.word() };
}

function state(tokens: Tokens): ProcessState {
  const { at } = tokens;
  tokens.expect('state');
  const name = tokens.word('the name of a state');
  const parameters = tokens.list('(', ',', ')', () => typed(tokens));
  return { at, name, parameters, transitions: block(tokens, () => transition(tokens)) };
}

function transition(tokens: Tokens): Transition {
  const { at } = tokens;
  tokens.expect('trans');
  const guards: Expression[] = [];
  const found: { -readonly [Part in 'read' | 'write' | 'next']?: Transition[Part] } = {};
  const refuseSecond = (part: keyof typeof found): void => {
    if (found[part]) throw fault(tokens.at, `A transition has at most one ${part === 'next' ? '"next"' : part}.`);
  };
  block(tokens, () => {
    if (tokens.accept('guard')) guards.push(expression(tokens));
    else if (tokens.accept('next')) {
      refuseSecond('next');
      found.next = nextState(tokens);
    } else if (tokens.peek().sort === 'word' && tokens.peek(1).sort === 'word') {
      refuseSecond('read');
      found.read = read(tokens);
    } else {
      refuseSecond('write');
      found.write = write(tokens);
    }
  });
  const { next } = found;
  if (!next) throw fault(at, 'This transition needs a "next".');
  return { ...found, at, guards, next };
}

function nextState(tokens: Tokens): Transition['next'] {
  const { at } = tokens;
  const name = tokens.word('the name of a state');
  return { is: 'call', name, args: tokens.list('(', ',', ')', () => arithmetic(tokens)), at };
}

function read(tokens: Tokens): Transition['read'] {
  const packet = typed(tokens);
  // The arrow is two symbols, because a<-1 is a comparison.
  if (!tokens.accept('<') || !tokens.accept('-')) throw tokens.expected('"<-"');
  return { ...packet, channel: atom(tokens) };
}

function write(tokens: Tokens): Transition['write'] {
  const value = arithmetic(tokens);
  if (!tokens.accept('->')) throw tokens.expected('"->", or "guard" before a condition');
  return { value, channel: atom(tokens) };
}
