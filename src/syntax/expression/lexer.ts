import { GateError } from '../../support/errors.js'
import type { Source } from '../../support/position.js'
import { LETTERS, NAME_CHARACTERS } from '../letters.js'
import { describeCharacter, LEFTOVER_WORKFLOW_EXPRESSION, findTypographyError } from '../typography.js'
import { scanString } from './strings.js'

export interface Token {
  type: 'word' | 'number' | 'string' | 'template' | 'symbol' | 'end'
  /** For a string or a template, the text between the quotes. */
  text: string
  start: number
  end: number
  /** For a template: where each `${` starts, and where its `}` is. */
  holes?: [number, number][]
}

const SPACE = /[ \t\n\f]+|#[^\n]*/y
const WORD = new RegExp(`[${LETTERS}][${NAME_CHARACTERS}]*`, 'uy')
/** After a dot, `1` is a field and not the start of a number. */
const FIELD = new RegExp(`[${NAME_CHARACTERS}]+`, 'uy')
const NUMBER = /-?\d+(\.\d+)?/y
/** `10-4` is a difference, while `2026-01` and `1.0-1` are texts without their quotes. */
const DIFFERENCE = /^(?!\d{4}-)\d+-[1-9]\d*$/
const UNQUOTED_VALUE = /-?\d[\w.-]*/y
const SYMBOL = /===|!==|<>|=~|=>|=<|==|!=|<=|>=|&&|\|\||[<>!()[\].,=&|+*/-]/y

const BORROWED_OPERATORS: Record<string, string> = {
  '===': '==',
  '!==': '!=',
  '<>': '!=',
  '=<': '<=',
  '=~': 'matches(string, pattern)',
  '&': 'and',
  '|': 'or',
}

const HINTS: Record<string, string> = {
  ':': 'text such as a URL needs quotes, and the entries of a checklist all start in the same column',
  '?': 'for a ? b : c, write a && b || c',
  '%': 'write a percentage as a bare number',
}

export const FOLDED_BY_YAML =
  'each entry of a checklist needs a line of its own, so write condition: | and not >'

const WORD_OPERATORS = ['and', 'or', 'xor', 'not']

/** After an operand, `-` subtracts; elsewhere it may be the sign of a number. */
const endsOperand = ({ type, text }: Token): boolean =>
  type === 'symbol' ? text === ')' || text === ']' : type !== 'word' || !WORD_OPERATORS.includes(text)

export const unescape = (raw: string, mark: string): string =>
  raw.replace(mark === '"' ? /""|\$\$/g : /''/g, (pair) => pair.charAt(0))

export function tokenize(source: Source, from: number, to: number): Token[] {
  const text = source.text.slice(from, to)
  const tokens: Token[] = []
  let offset = 0

  const fail = (message: string, where = offset): never => {
    throw new GateError(message, { at: { source, offset: from + where } })
  }
  const match = (pattern: RegExp): string | undefined => {
    pattern.lastIndex = offset
    return pattern.exec(text)?.[0]
  }
  const push = (type: Token['type'], value: string, length = value.length): void => {
    tokens.push({ type, text: value, start: from + offset, end: from + offset + length })
    offset += length
  }

  function readString(mark: string): void {
    const { close, holes } = scanString(text, offset)
    if (close < 0) {
      const curly = text.slice(offset).search(/[‘’“”]/)
      if (curly >= 0) fail(findTypographyError(text, offset + curly) ?? '', offset + curly)
      fail(`this string is never closed; end it with ${mark}, and write ${mark}${mark} for a quote inside it`)
    }
    const raw = text.slice(offset + 1, close)
    // A quoted '${{ x }}' would compare as text, and `!=` would then pass by mistake.
    const leftover = raw.search(mark === '"' ? /(?<!\$)\$\{\{/ : /\$\{\{\s*[\w.-]+\s*\}\}$/y)
    if (leftover >= 0) fail(LEFTOVER_WORKFLOW_EXPRESSION, offset + 1 + leftover)
    const [unclosed] = holes.find(([, end]) => end < 0) ?? []
    if (unclosed !== undefined)
      fail('a ${ is never closed; end it with }, or write $${ for those two characters', unclosed)
    const [start, end] = [from + offset, from + close + 1]
    const inSource = holes.map(([open, shut]): [number, number] => [from + open, from + shut])
    tokens.push({
      type: holes.length > 0 ? 'template' : 'string',
      text: unescape(raw, mark),
      start,
      end,
      holes: inSource,
    })
    offset = close + 1
  }

  function readNumber(number: string): void {
    const whole = match(UNQUOTED_VALUE)
    if (whole !== number && !DIFFERENCE.test(whole ?? ''))
      fail(`this is not a number; put it in quotes: '${whole}'`)
    push('number', number)
  }

  function readSymbol(): void {
    const symbol = match(SYMBOL) ?? fail(findTypographyError(text, offset) ?? unexpected())
    const ours = BORROWED_OPERATORS[symbol]
    if (ours) fail(`${symbol} is not an operator here; type ${ours} instead`)
    push('symbol', symbol)
  }

  function unexpected(): string {
    if (text.startsWith('${', offset)) return 'type the name without ${ }, or put it in double quotes'
    const hint = /^\??: /.test(text.slice(offset, offset + 3))
      ? `${FOLDED_BY_YAML}, and start them all in the same column`
      : (HINTS[text.charAt(offset)] ?? 'text such as a path needs quotes')
    return `unexpected character ${describeCharacter(text, offset)}; ${hint}`
  }

  while (offset < text.length) {
    const space = match(SPACE)
    if (space) {
      offset += space.length
      continue
    }
    const last = tokens.at(-1)
    const character = text.charAt(offset)
    const word = match(last?.type === 'symbol' && last.text === '.' ? FIELD : WORD)
    const isMinus = character === '-' && last !== undefined && endsOperand(last)
    const number = word || isMinus ? undefined : match(NUMBER)
    if (word) push('word', word)
    else if (number) readNumber(number)
    else if (character === "'" || character === '"') readString(character)
    else readSymbol()
  }
  const end = tokens.at(-1)?.end ?? from
  return [...tokens, { type: 'end', text: '', start: end, end }]
}
