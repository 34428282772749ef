import { GateError } from '../../support/errors.js'
import { MAX_DEPTH } from '../../support/limits.js'
import type { Position, Source } from '../../support/position.js'
import { type Attribute, type Element, SYNTAX } from '../tree.js'
import { type Token, tokenize } from './lexer.js'

/** Loosest first. The first spelling is also the element's name. */
const CONNECTIVES = [['or', '||'], ['xor'], ['and', '&&']] as const
const COMPARISONS = ['==', '!=', '<', '<=', '>', '>=']
const KEYWORDS = ['and', 'or', 'xor', 'not']

export function parseExpression(source: Source, from = 0, to = source.text.length): Element {
  return new Parser(source, tokenize(source, from, to)).parseAll()
}

class Parser {
  private index = 0
  private depth = 0

  constructor(
    private readonly source: Source,
    private readonly tokens: Token[],
  ) {}

  parseAll(): Element {
    if (this.peek().type === 'end') this.fail('there is no condition here')
    const expression = this.connective()
    if (this.peek().type !== 'end') this.unexpected('an operator such as and, or or ==')
    return expression
  }

  private connective(level = 0): Element {
    const spellings = CONNECTIVES[level]
    if (!spellings) return this.negation()
    const start = this.peek().start
    const first = this.connective(level + 1)
    const children = [first]
    while (this.accept(...spellings)) children.push(this.connective(level + 1))
    return children.length === 1 ? first : this.element(spellings[0], start, { children })
  }

  private negation(): Element {
    const start = this.peek().start
    if (!this.accept('not')) return this.comparison()
    return this.element('not', start, { children: [this.nested(() => this.negation())] })
  }

  private comparison(): Element {
    const start = this.peek().start
    const left = this.unary()
    const operator = this.accept(...COMPARISONS)
    if (!operator) return left
    const operands = { left, operator: this.literal(operator.text, operator), right: this.unary() }
    if (this.is(0, ...COMPARISONS)) this.fail('comparisons do not chain; join them with and')
    return this.element(SYNTAX.compare, start, { attributes: named(operands) })
  }

  private unary(): Element {
    const start = this.peek().start
    if (!this.accept('!')) return this.fields(this.primary(), start)
    return this.element('not', start, { children: [this.nested(() => this.unary())] })
  }

  private fields(owner: Element, start: number): Element {
    let key: Element
    if (this.accept('.')) {
      if (this.peek().type !== 'word') this.unexpected('a field name')
      const word = this.next()
      key = this.literal(word.text, word)
    } else if (this.accept('[')) {
      key = this.nested(() => this.connective())
      this.expect(']')
    } else return owner
    const dottedName = owner.dottedName && key.constant && `${owner.dottedName}.${key.constant.text}`
    const field = this.element(SYNTAX.field, start, { attributes: named({ owner, key }), dottedName })
    return this.nested(() => this.fields(field, start))
  }

  private primary(): Element {
    const token = this.peek()
    if (token.type === 'string') return this.literal(this.next().text, token)
    if (token.type === 'number') return this.literal(Number(this.next().text), token)
    if (token.type === 'template') {
      return this.element(SYNTAX.template, token.start, { text: this.next().text })
    }
    if (this.accept('(')) {
      const inner = this.nested(() => this.connective())
      this.expect(')')
      return inner
    }
    if (token.type === 'word' && this.is(1, '(')) return this.nested(() => this.call())
    if (this.is(0, 'true', 'false')) return this.literal(this.next().text === 'true', token)
    if (token.type !== 'word' || KEYWORDS.includes(token.text)) this.unexpected('a condition or a value')
    return this.name()
  }

  /** Property names hold dots, so the whole dotted run is one name. */
  private name(): Element {
    const first = this.next()
    let dottedName = first.text
    for (let part = this.namePart(); part !== undefined; part = this.namePart()) dottedName += `.${part}`
    const name = this.literal(dottedName, { ...first, text: dottedName })
    return this.element(SYNTAX.name, first.start, { attributes: named({ name }), dottedName })
  }

  /** `.part`; or `['any text']` straight after `env`, `github` or `runner`, which are no values themselves. */
  private namePart(): string | undefined {
    const isField = this.is(0, '.') && this.peek(1).type === 'word'
    const isFamily = this.is(-1, 'env', 'github', 'runner') && !this.is(-2, '.')
    const isKey = isFamily && this.is(0, '[') && this.peek(1).type === 'string' && this.is(2, ']')
    if (!isField && !isKey) return undefined
    const { text } = this.peek(1)
    this.index += isField ? 2 : 3
    return text
  }

  private call(): Element {
    const callee = this.next()
    this.expect('(')
    const attributes: Attribute[] = []
    const children: Element[] = []
    while (!this.is(0, ')')) {
      if (this.peek().type === 'word' && this.is(1, '=')) {
        const { text: name, start } = this.next()
        this.next()
        attributes.push({ name, namespace: '', value: this.connective(), at: this.position(start) })
      } else children.push(this.connective())
      if (!this.accept(',')) break
    }
    if (!this.accept(')')) this.unexpected(`a comma, or the ) that closes ${callee.text}(`)
    return this.element(callee.text, callee.start, { attributes, children })
  }

  private nested(parse: () => Element): Element {
    if (++this.depth > MAX_DEPTH) this.fail(`this is nested deeper than the limit of ${MAX_DEPTH} levels`)
    const element = parse()
    this.depth--
    return element
  }

  private literal(value: string | number | boolean, { start, end, text }: Token): Element {
    return this.element(SYNTAX.literal, start, { constant: { value, text }, end })
  }

  private element(name: string, start: number, parts: Partial<Element>): Element {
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

  private position(offset: number): Position {
    return { source: this.source, offset }
  }

  private peek(ahead = 0): Token {
    return (this.tokens[this.index + ahead] ?? this.tokens.at(-1)) as Token
  }

  private next(): Token {
    const token = this.peek()
    this.index++
    return token
  }

  private is(ahead: number, ...spellings: string[]): boolean {
    const { type, text } = this.peek(ahead)
    return (type === 'word' || type === 'symbol') && spellings.includes(text)
  }

  private accept(...spellings: string[]): Token | undefined {
    return this.is(0, ...spellings) ? this.next() : undefined
  }

  private expect(symbol: string): void {
    if (!this.accept(symbol)) this.unexpected(symbol)
  }

  private unexpected(wanted: string): never {
    const { type, text } = this.peek()
    if (this.is(0, '=')) this.fail('a single = only names an argument; type == to compare')
    if (type === 'word' && text !== text.toLowerCase() && KEYWORDS.includes(text.toLowerCase())) {
      this.fail(`operators are lower case; type ${text.toLowerCase()}`)
    }
    const found = type === 'end' ? 'the end' : type === 'string' || type === 'template' ? 'a string' : text
    this.fail(`expected ${wanted}, but found ${found}`)
  }

  private fail(message: string): never {
    throw new GateError(message, { at: this.position(this.peek().start) })
  }
}

function named(operands: Record<string, Element>): Attribute[] {
  return Object.entries(operands).map(([name, value]) => ({ name, namespace: '', value, at: value.at }))
}
