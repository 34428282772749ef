// What stands before the cursor in an expression. The parser needs a whole one; this takes any text.
import { scanString } from '../syntax/expression/strings.js'
import { OPERATOR_WORDS } from '../syntax/expression/tokens.js'
import { LETTERS, NAME_CHARACTERS } from '../syntax/letters.js'

export interface Token {
  /** `w` a word, `k` an operator word, `s` a string, `(` and `[` a closed group, `.`, `*`, and `o` any other. */
  shape: string
  text: string
  start: number
}

/** An open bracket, an open `${`, or the whole expression. */
export interface Group {
  opener: '(' | '[' | '${' | ''
  start: number
  /** For a call: the function's name. */
  callee?: string
  /** The tokens between the commas. The cursor follows the last list. */
  items: Token[][]
}

export interface ExpressionPlace {
  /** Outermost first. */
  groups: Group[]
  /** The part of a word, or of a string's content, that is typed. It is not among the tokens. */
  typed: string
  isInString: boolean
}

const TOKEN = new RegExp(`#.*|([0-9${LETTERS}][${NAME_CHARACTERS}]*)|=>|[=!<>]=|\\S`, 'gu')
/** A name, call, list or string, with any fields and indexes after it. */
const OPERAND = /(?:w\(?|[([s])(?:\.[w*]|\[)*$/

export const currentItem = (group: Group | undefined): Token[] => group?.items.at(-1) ?? []

/** The tokens of the operand that ends this list. */
export function lastOperand(tokens: Token[]): Token[] {
  const recent = tokens.slice(-100)
  const length = OPERAND.exec(recent.map(({ shape }) => shape).join(''))?.[0].length ?? 0
  return recent.slice(recent.length - length)
}

export const textOf = (tokens: Token[]): string =>
  tokens.map(({ shape, text }) => (shape === 'k' ? ` ${text} ` : text)).join('')

/** The name in `name=…`, where the argument starts like that. */
export const argumentName = ([name, equals]: Token[]): string | undefined =>
  equals?.text === '=' ? name?.text : undefined

/** The `x` of `x => …` or `(x) => …`. */
export function lambdaParameter([first, arrow]: Token[]): Token | undefined {
  return first && arrow?.text === '=>' ? { ...first, text: first.text.replace(/[()\s]/g, '') } : undefined
}

/** Scans `text` from `from` to its end, which is the cursor. Undefined in a comment. */
export function scanExpression(text: string, from: number): ExpressionPlace | undefined {
  const groups: Group[] = [{ opener: '', start: from, items: [[]] }]
  const pattern = new RegExp(TOKEN)
  pattern.lastIndex = from
  for (let match; (match = pattern.exec(text));) {
    const [{ 0: token, 1: word, index: start }, group] = [match, groups.at(-1) as Group]
    const tokens = currentItem(group)
    const last = tokens.at(-1)
    const isAtCursor = pattern.lastIndex === text.length
    if (word && isAtCursor) return { groups, typed: word, isInString: false }
    if (token.startsWith('#')) {
      if (isAtCursor) return undefined
    } else if (token === "'" || token === '"') {
      const { close, holes } = scanString(text, start)
      const [openHole] = holes.find(([, end]) => end < 0) ?? []
      if (openHole !== undefined) groups.push({ opener: '${', start: openHole, items: [[]] })
      else if (close < 0) return { groups, typed: text.slice(start + 1), isInString: true }
      else tokens.push({ shape: 's', text: text.slice(start, close + 1), start })
      pattern.lastIndex = openHole === undefined ? close + 1 : openHole + 2
    } else if (token === '(' || token === '[') {
      const callee = token === '(' && last?.shape === 'w' ? last.text : undefined
      groups.push({ opener: token, start, callee, items: [[]] })
    } else if ((token === ')' || token === ']') && groups.length > 1) {
      groups.pop()
      const closed = { shape: group.opener, text: text.slice(group.start, start + 1), start: group.start }
      currentItem(groups.at(-1)).push(closed)
    } else if (token === ',') group.items.push([])
    else if (word) tokens.push({ shape: isOperator(word, last) ? 'k' : 'w', text: word, start })
    else tokens.push({ shape: token === '.' || token === '*' ? token : 'o', text: token, start })
  }
  return { groups, typed: '', isInString: false }
}

const isOperator = (word: string, last: Token | undefined): boolean =>
  OPERATOR_WORDS.includes(word) && last?.shape !== '.'
