// Parses MaDL's declarations and statements.
import { arithmetic, atom, bracedBody, expression } from './expressions';
import { processStates } from './processSyntax';
import {
  fault,
  type Expression,
  type Parameter,
  type Position,
  type Program,
  type Statement,
  type TypeSyntax,
} from './syntax';
import { Tokens } from './tokens';

export function parseMadl(text: string): Program {
  const parser = new Parser(new Tokens(text));
  const { file, words } = parser.tokens;
  return {
    statements: parser.statements(''),
    file,
    words,
    integers: parser.integers,
    tags: parser.tags,
    members: parser.memberNames,
    uses: parser.uses,
  };
}

class Parser {
  readonly integers = new Set<string>();
  readonly uses: string[] = [];
  readonly tags = new Set<string>();
  readonly memberNames = new Set<string>();

  constructor(readonly tokens: Tokens) {}

  statements(until: string): Statement[] {
    const found: Statement[] = [];
    while (this.tokens.peek().text !== until) {
      if (this.tokens.accept(';')) continue;
      for (const statement of this.statement()) found.push(statement);
      // After a brace, a missing semicolon can mean nothing else.
      if (this.tokens.peek(-1).text !== '}') this.tokens.expect(';');
    }
    return found;
  }

  private block(): Statement[] {
    return this.tokens.between('{', '}', () => this.statements('}'));
  }

  private statement(): Statement[] {
    const { tokens } = this;
    const { at } = tokens;
    const keyword = tokens.accept(
      'const',
      'enum',
      'struct',
      'union',
      'param',
      'uses',
      'chan',
      'bus',
      'let',
      'macro',
      'pred',
      'function',
      'process',
      'for',
      'if',
    );
    switch (keyword) {
      case 'const': {
        const name = tokens.word();
        this.tags.add(name);
        return [{ is: 'type', name, type: { is: 'union', members: [[name, undefined]], at }, at }];
      }
      case 'enum':
      case 'struct':
      case 'union':
        return [{ is: 'type', name: tokens.word(), type: this.members(keyword), at }];
      case 'param': {
        tokens.expect('int');
        const name = this.integerName();
        tokens.expect('=');
        return [{ is: 'param', name, value: arithmetic(tokens), at }];
      }
      case 'uses':
        this.uses.push(`${tokens.separated('.', () => tokens.word()).join('/')}.madl`);
        return [];
      case 'chan':
      case 'bus': {
        const width = keyword === 'bus' ? this.width() : undefined;
        const names = tokens.separated(',', () => tokens.word());
        const declared = names.map((name): Statement => ({ is: 'channel', name, width, at }));
        if (!tokens.accept(':=')) return declared;
        const targets = names.map((name): Expression => ({ is: 'name', name, fields: [], at }));
        return [...declared, { is: 'connect', targets, call: atom(tokens), at }];
      }
      case 'let': {
        const targets = tokens.separated(',', () => atom(tokens));
        tokens.expect(':=');
        return [{ is: 'connect', targets, call: atom(tokens), at }];
      }
      case 'macro':
        return [{ is: 'macro', ...this.header(at), body: this.block(), at }];
      case 'pred':
      case 'function': {
        const name = tokens.word();
        const parameters = tokens.list('(', ',', ')', () => [tokens.word(), this.annotation()] as const);
        const result = keyword === 'function' ? this.annotation() : undefined;
        return [{ is: 'function', name, parameters, result, body: bracedBody(tokens), at }];
      }
      case 'process':
        return [{ is: 'process', ...this.header(at), states: tokens.deferred(() => processStates(tokens)), at }];
      case 'for':
        return [this.loop()];
      case 'if': {
        const condition = tokens.between('(', ')', () => expression(tokens));
        const yes = this.block();
        const no = tokens.accept('else') ? this.elseBranch() : [];
        return [{ is: 'if', condition, yes, no, at }];
      }
      case undefined:
        if (tokens.peek().sort !== 'word' || tokens.peek(1).text !== '(')
          throw tokens.expected('a declaration or a primitive');
        return [{ is: 'connect', targets: [], call: atom(tokens), at }];
    }
  }

  private elseBranch(): Statement[] {
    const { tokens } = this;
    return tokens.peek().text === 'if' ? tokens.nested(() => this.statement()) : this.block();
  }

  private loop(): Statement {
    const { tokens } = this;
    const { at } = tokens;
    tokens.expect('(', 'int');
    const name = tokens.word();
    tokens.expect('=');
    const from = arithmetic(tokens);
    tokens.expect(';', name, '<');
    const below = arithmetic(tokens);
    tokens.expect(';', name, '++', ')');
    return { is: 'for', name, from, below, body: this.block(), at };
  }

  /** Of a macro or a process. */
  private header(at: Position): { name: string; inputs: Parameter[]; outputs: Parameter[] } {
    const { tokens } = this;
    const name = tokens.word();
    const inputs = tokens.list('(', ',', ')', () => this.parameter());
    const hasOutputs = tokens.accept('=>') && tokens.peek().text !== '{';
    const outputs = hasOutputs ? tokens.separated(',', () => this.parameter()) : [];
    if (outputs.some(({ is }) => is !== 'channel'))
      throw fault(at, `The outputs of ${name} must be channels or buses.`);
    return { name, inputs, outputs };
  }

  private integerName(): string {
    const name = this.tokens.word();
    this.integers.add(name);
    return name;
  }

  private width(): Expression {
    return this.tokens.between('<', '>', () => arithmetic(this.tokens));
  }

  private parameter(): Parameter {
    const { tokens } = this;
    if (tokens.accept('int')) return { is: 'int', name: this.integerName() };
    if (tokens.accept('chan')) return { is: 'channel', name: tokens.word() };
    if (tokens.accept('bus')) return { is: 'channel', width: this.width(), name: tokens.word() };
    tokens.word('"chan", "bus", "int" or the type that a function gives');
    const name = tokens.word();
    tokens.list('(', ',', ')', () => tokens.word('a type'));
    return { is: 'function', name };
  }

  private annotation(): TypeSyntax {
    const { tokens } = this;
    tokens.expect(':');
    const { at } = tokens;
    const keyword = tokens.accept('enum', 'struct', 'union');
    if (keyword) return this.members(keyword);
    if (!tokens.accept('[')) return { is: 'named', name: tokens.word('a type'), at };
    const high = arithmetic(tokens);
    tokens.expect(':');
    const low = arithmetic(tokens);
    tokens.expect(']');
    return { is: 'bits', high, low, at };
  }

  /** An enum is a union whose variants hold nothing. */
  private members(keyword: 'enum' | 'struct' | 'union'): TypeSyntax {
    const { tokens } = this;
    const { at } = tokens;
    const members = tokens.list(
      '{',
      ';',
      '}',
      () => [tokens.word(), keyword === 'enum' ? undefined : this.annotation()] as const,
    );
    if (keyword !== 'enum') for (const [member] of members) this.memberNames.add(member);
    if (keyword !== 'struct') for (const [tag] of members) this.tags.add(tag);
    return { is: keyword === 'struct' ? 'struct' : 'union', members, at };
  }
}
