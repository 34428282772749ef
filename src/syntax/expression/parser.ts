import { GateError } from '../../support/errors.js'
import type { Source } from '../../support/position.js'
import { type Attribute, type Element, SYNTAX } from '../tree.js'
import { type Token, tokenize, unescape } from './lexer.js'
import { KEYWORDS, named, TokenCursor } from './tokens.js'

/** Loosest first. The first spelling is also the element's name. */
const CONNECTIVES = [['or', '||'], ['xor'], ['and', '&&']] as const
const COMPARISONS = ['==', '!=', '<', '<=', '>', '>=']
const ARITHMETIC = [
  ['+', '-'],
  ['*', '/'],
]

export interface ExpressionWithMessage {
  element: Element
  /** What follows `else`. */
  message?: Element
}

export const parseExpression = (source: Source, from = 0, to = source.text.length): Element =>
  new Parser(source, tokenize(source, from, to)).parseAll(false).element

/** An expression that may end in `else 'what to do'`. */
export const parseWithMessage = (source: Source, from: number, to: number): ExpressionWithMessage =>
  new Parser(source, tokenize(source, from, to)).parseAll(true)

class Parser extends TokenCursor {
  parseAll(takesMessage: boolean): ExpressionWithMessage {
    if (this.peek().type === 'end') this.fail('there is no condition here')
    const element = this.connective()
    const message = takesMessage && this.accept('else') ? this.message() : undefined
    if (this.peek().type !== 'end') this.unexpected(message ? 'the end' : 'an operator such as and, or or ==')
    return { element, message }
  }

  private message(): Element {
    if (!['string', 'template'].includes(this.peek().type)) this.unexpected('a message in quotes after else')
    return this.arithmetic()
  }

  /** Precedence climbing from the tightest operator, so that deep nesting uses few stack frames. */
  private connective(loosest = 0): Element {
    const start = this.peek().start
    let whole = this.negation()
    for (let level = CONNECTIVES.length - 1; level >= loosest; level--) {
      const spellings = CONNECTIVES[level] ?? CONNECTIVES[0]
      const operator = this.peek().text
      const children = [whole]
      while (this.accept(...spellings)) children.push(this.connective(level + 1))
      const [name] = spellings
      if (children.length > 1) whole = this.element(name, start, { children, operator })
    }
    return whole
  }

  private negation(): Element {
    const start = this.peek().start
    if (!this.accept('not')) return this.comparison()
    return this.element('not', start, { children: [this.nested(() => this.negation())] })
  }

  private comparison(): Element {
    const start = this.peek().start
    const left = this.arithmetic()
    const isNotIn = this.is(0, 'not') && this.is(1, 'in') && this.accept('not')
    const operator = this.accept(...COMPARISONS, 'in')
    if (!operator) return left
    const right = this.arithmetic()
    if (this.is(0, ...COMPARISONS, 'in')) this.fail('comparisons do not chain; join them with and')
    if (operator.text === 'in') {
      const operands = {
        item: left,
        list: right,
        wanted: this.literal(!isNotIn, { ...operator, text: String(!isNotIn) }),
      }
      return this.element(SYNTAX.in, start, { attributes: named(operands) })
    }
    return this.operation(SYNTAX.compare, start, left, operator, right)
  }

  private arithmetic(loosest = 0): Element {
    const { depth } = this
    const start = this.peek().start
    let left = this.unary()
    for (let level = ARITHMETIC.length - 1; level >= loosest; level--) {
      const symbols = ARITHMETIC[level] ?? []
      for (let operator = this.accept(...symbols); operator; operator = this.accept(...symbols)) {
        this.descend()
        const right = this.arithmetic(level + 1)
        left =
          operator.text === '+'
            ? this.element(SYNTAX.plus, start, { attributes: named({ left, right }) })
            : this.operation(SYNTAX.arithmetic, start, left, operator, right)
      }
    }
    this.depth = depth
    return left
  }

  private operation(name: string, start: number, left: Element, operator: Token, right: Element): Element {
    const operands = { left, operator: this.literal(operator.text, operator), right }
    return this.element(name, start, { attributes: named(operands) })
  }

  private unary(): Element {
    const start = this.peek().start
    const operator = this.accept('!', '-')
    if (!operator) return this.fields(this.primary(), start)
    const operand = this.nested(() => this.unary())
    if (operator.text === '!') return this.element('not', start, { children: [operand] })
    return this.operation(
      SYNTAX.arithmetic,
      start,
      this.literal(0, { ...operator, text: '0' }),
      operator,
      operand,
    )
  }

  /** After `.*`, each further field is read from every item. */
  private fields(owner: Element, start: number, ofEach = false): Element {
    const opening = this.accept('.', '[')?.text
    if (!opening) return owner
    const key = this.accept('*')
      ? undefined
      : opening === '.'
        ? this.fieldName()
        : this.nested(() => this.connective())
    if (opening === '[') this.expect(']')
    const dottedName =
      owner.dottedName && key?.constant && !ofEach ? `${owner.dottedName}.${key.constant.text}` : undefined
    const name = key ? (ofEach ? SYNTAX.each : SYNTAX.field) : ofEach ? SYNTAX.each : SYNTAX.items
    const field = this.element(name, start, {
      attributes: named(key ? { owner, key } : { owner }),
      dottedName,
    })
    return this.nested(() => this.fields(field, start, ofEach || !key))
  }

  private fieldName(): Element {
    if (this.peek().type !== 'word') this.unexpected('a field name')
    const word = this.next()
    return this.literal(word.text, word)
  }

  private primary(): Element {
    const token = this.peek()
    if (token.type === 'string') return this.literal(this.next().text, token)
    if (token.type === 'number') return this.literal(Number(this.next().text), token)
    if (token.type === 'template') return this.template(this.next())
    if (this.accept('[')) return this.nested(() => this.list(token.start))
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

  private list(start: number): Element {
    const children: Element[] = []
    while (!this.is(0, ']')) {
      children.push(this.connective())
      if (!this.accept(',')) break
    }
    if (!this.accept(']')) this.unexpected('a comma, or the ] that closes the list')
    return this.element(SYNTAX.list, start, { children })
  }

  private template({ start, end, holes = [] }: Token): Element {
    const children: Element[] = []
    let done = start + 1
    const addTextUpTo = (offset: number): void => {
      const text = unescape(this.source.text.slice(done, offset), '"')
      if (text) children.push(this.literal(text, { text, start, end: offset }))
    }
    for (const [open, close] of holes) {
      addTextUpTo(open)
      children.push(this.hole(open + 2, close))
      done = close + 1
    }
    addTextUpTo(end - 1)
    return this.element(SYNTAX.join, start, { children })
  }

  /** Parses a `${…}`. A property may have any name, and takes precedence over the expression of the same text. */
  private hole(start: number, end: number): Element {
    const text = this.source.text.slice(start, end)
    const parse = (): Element =>
      new Parser(this.source, tokenize(this.source, start, end), this.depth + 1).parseAll(false).element
    const attributes = named({ name: this.literal(text, { text, start, end }) })
    if (/^(?!(true|false)$)[a-z_][\w.-]*$/i.test(text))
      return this.element(SYNTAX.name, start, { attributes, end, dottedName: text })
    if (/'.*'|"/s.test(text)) return parse()
    try {
      return this.element(SYNTAX.hole, start, { attributes, end, children: [parse()] })
    } catch (error) {
      if (!(error instanceof GateError)) throw error
      return this.element(SYNTAX.hole, start, { attributes, end, text: error.message })
    }
  }

  /** Property names hold dots, so the whole dotted run is one name. */
  private name(): Element {
    const first = this.next()
    let dottedName = first.text
    for (let part = this.namePart(); part !== undefined; part = this.namePart()) dottedName += `.${part}`
    const name = this.literal(dottedName, { ...first, text: dottedName })
    return this.element(SYNTAX.name, first.start, { attributes: named({ name }), dottedName })
  }

  /** Reads `.part`, or `['any text']` directly after `env`, `github` or `runner`, which are not values themselves. */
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
      } else children.push(this.lambda() ?? this.connective())
      if (!this.accept(',')) break
    }
    if (!this.accept(')')) this.unexpected(`a comma, or the ) that closes ${callee.text}(`)
    return this.element(callee.text, callee.start, { attributes, children })
  }

  /** `x => …` or `(x) => …`. The element's text is the parameter. */
  private lambda(): Element | undefined {
    const { start } = this.peek()
    const lead = this.is(0, '(') && this.is(2, ')') ? 1 : 0
    const { type, text } = this.peek(lead)
    if (type !== 'word' || !this.is(2 * lead + 1, '=>')) return undefined
    this.index += 2 * lead + 2
    return this.element(SYNTAX.lambda, start, { text, children: [this.connective()] })
  }
}
