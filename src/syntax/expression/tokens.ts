import { GateError } from '../../support/errors.js'
import { MAX_DEPTH } from '../../support/limits.js'
import type { Position, Source } from '../../support/position.js'
import { type Attribute, type Element, SYNTAX } from '../tree.js'
import { FOLDED_BY_YAML, type Token } from './lexer.js'

export const KEYWORDS = ['and', 'or', 'xor', 'not']
/** `in` and `else` are operators only after an operand, so they may also be names. */
export const OPERATOR_WORDS = [...KEYWORDS, 'in', 'else']
export const LITERAL_WORDS = ['true', 'false', 'null']

export const named = (operands: Record<string, Element>): Attribute[] =>
  Object.entries(operands).map(([name, value]) => ({ name, namespace: '', value, at: value.at }))

/** The parser's place among the tokens, and the making of elements and errors there. */
export class TokenCursor {
  protected index = 0

  constructor(
    protected readonly source: Source,
    private readonly tokens: Token[],
    protected depth = 0,
  ) {}

  protected descend(): void {
    if (++this.depth > MAX_DEPTH) this.fail(`this is nested deeper than the limit of ${MAX_DEPTH} levels`)
  }

  protected nested(parse: () => Element): Element {
    this.descend()
    const element = parse()
    this.depth--
    return element
  }

  protected literal(
    value: string | number | boolean,
    { start, end, text }: Pick<Token, 'start' | 'end' | 'text'>,
  ): Element {
    return this.element(SYNTAX.literal, start, { constant: { value, text }, end })
  }

  protected element(name: string, start: number, parts: Partial<Element>): Element {
    const [at, end] = [this.position(start), this.peek(-1).end]
    return {
      name,
      namespace: '',
      syntax: 'expression',
      attributes: [],
      children: [],
      text: '',
      at,
      end,
      ...parts,
    }
  }

  protected position(offset: number): Position {
    return { source: this.source, offset }
  }

  protected peek(ahead = 0): Token {
    return (this.tokens[this.index + ahead] ?? this.tokens.at(-1)) as Token
  }

  protected next(): Token {
    const token = this.peek()
    this.index++
    return token
  }

  protected is(ahead: number, ...spellings: string[]): boolean {
    const { type, text } = this.peek(ahead)
    return (type === 'word' || type === 'symbol') && spellings.includes(text)
  }

  protected accept(...spellings: string[]): Token | undefined {
    return this.is(0, ...spellings) ? this.next() : undefined
  }

  protected expect(symbol: string): void {
    if (!this.accept(symbol)) this.unexpected(symbol)
  }

  protected unexpected(wanted: string): never {
    const { type, text } = this.peek()
    if (this.is(0, '=')) this.fail('a single = only names an argument; type == to compare')
    if (this.is(0, '(') && this.is(-2, '.'))
      this.fail(`values have no methods; write a function, as in ${this.peek(-1).text}(value, …)`)
    if (this.is(0, '=>')) this.fail('=> is not an operator here; type >= instead')
    if (type === 'word' && this.is(1, '=')) this.fail(FOLDED_BY_YAML)
    if (type === 'word' && text !== text.toLowerCase() && OPERATOR_WORDS.includes(text.toLowerCase())) {
      this.fail(`operators are lower case; type ${text.toLowerCase()}`)
    }
    const found = type === 'end' ? 'the end' : type === 'string' || type === 'template' ? 'a string' : text
    const hint = this.is(0, '/', '*', '.') ? '; text such as a path needs quotes' : ''
    this.fail(`expected ${wanted}, but found ${found}${hint}`)
  }

  protected fail(message: string): never {
    throw new GateError(message, { at: this.position(this.peek().start) })
  }
}
