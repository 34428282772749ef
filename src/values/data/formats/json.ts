import type { Value } from '../../../engine/model/value.js'
import { messageOf } from '../../../support/errors.js'
import { Malformed, placeIn } from '../../../support/malformed.js'
import { describeCharacter, findTypographyError } from '../../../syntax/typography.js'
import { MemoryBudget, type Shape } from './memory-budget.js'
import { runToCompletion, STEP_LENGTH, type Steps } from './parsing.js'
import { endOfString, offsetAfter, restoreValues, Rewriting } from './rewriting.js'

const NUMBER = /^-?(0|[1-9]\d*)(\.\d+)?(e[+-]?\d+)?$/i
const SMALL_INTEGER = /^(0|[1-9]\d{0,8})$/
const WORD = /[\w.+-]+/y
/** Upper estimates of the heap that each item uses. */
const BYTES = { slot: 8, number: 16, string: 24, list: 56, object: 32, roomInEmptyObject: 32 }
/** JSON.parse makes a hash table of an object with more keys. */
const MOST_SHAPED_KEYS = 127

/** The offset after any white space and comments. */
function skipBlank(text: string, from: number): number {
  for (let at = from; ;) {
    const c = text[at]
    if (c === ' ' || c === '\n' || c === '\t' || c === '\r') at++
    else if (c !== '/') return at
    else if (text[at + 1] === '/') at = offsetAfter(text, at, '\n')
    else if (text[at + 1] === '*' && text.includes('*/', at + 2)) at = offsetAfter(text, at + 2, '*/')
    else return at
  }
}

/** Blanks out comments and trailing commas, and estimates memory. Offsets change only if numbers are marked. */
function* plainJson(text: string, marksNumbers: boolean): Steps<Rewriting> {
  const budget = new MemoryBudget()
  const rewriting = new Rewriting(text, budget)
  const shapes: (Shape | undefined)[] = []
  for (let at = 0, last = '[', pauseAt = STEP_LENGTH; at < text.length;) {
    const [start, c] = [at, text.charAt(at++)]
    if (c <= ' ') continue
    if (c === '/') {
      at = Math.max(skipBlank(text, start), at)
      if (at > start + 1) rewriting.replace(start, at, ' '.repeat(at - start))
      continue
    }
    if (c === '"') {
      at = endOfString(text, at)
      if (text[skipBlank(text, at)] !== ':') budget.spend(BYTES.string + at - start)
      else shapes.push(budget.addKey(shapes.pop(), text.slice(start, at), MOST_SHAPED_KEYS))
    } else if (c === ',') {
      const next = text[skipBlank(text, at)]
      if ((next === ']' || next === '}') && last !== '[' && last !== '{') rewriting.replace(start, at, ' ')
      budget.spend(BYTES.slot)
    } else if (c === '[') budget.spend(BYTES.list)
    else if (c === '{') {
      budget.spend(BYTES.object)
      shapes.push(budget.emptyShape)
    } else if (c === '}') budget.spend(shapes.pop() === budget.emptyShape ? BYTES.roomInEmptyObject : 0)
    else if (c === '-' || (c >= '0' && c <= '9')) {
      WORD.lastIndex = start
      WORD.test(text)
      at = WORD.lastIndex
      const written = text.slice(start, at)
      if (!SMALL_INTEGER.test(written)) {
        if (marksNumbers && text[skipBlank(text, at)] !== ':') rewriting.markNumber(start, written, NUMBER)
        budget.spend(BYTES.number)
      }
    }
    last = c
    if (at < pauseAt) continue
    pauseAt = at + STEP_LENGTH
    yield
  }
  return rewriting
}

/** The offset of the error according to V8. It is the text's length if the text is JSON, or the start of JSON. */
function findErrorOffset(text: string): number | undefined {
  try {
    JSON.parse(text)
    return text.length
  } catch (error) {
    if (messageOf(error).startsWith('Unexpected end')) return text.length
    const position = / JSON at position (\d+)(?: \(line \d+ column \d+\))?$/.exec(messageOf(error))?.[1]
    return position === undefined ? undefined : Number(position)
  }
}

/** Finds the error by bisection. For an unexpected token, V8 gives only an excerpt, which may hold secrets. */
function* bisectErrorOffset(text: string): Steps<number> {
  let low = 0
  for (let high = text.length; low < high; yield) {
    const middle = Math.ceil((low + high) / 2)
    if ((findErrorOffset(text.slice(0, middle)) ?? -1) >= middle) low = middle
    else high = middle - 1
  }
  return low
}

function* explainError(text: string): Steps<Malformed> {
  const plain = (yield* plainJson(text, false)).result()
  if (plain.trim() === '') return new Malformed('it is empty')
  const offset = findErrorOffset(plain) ?? (yield* bisectErrorOffset(plain))
  const found = offset >= text.length ? 'it ends too early' : `unexpected ${describeCharacter(text, offset)}`
  return new Malformed(findTypographyError(text, offset) ?? found, placeIn(text, offset))
}

/** JSON, which may have comments and trailing commas. */
export function* readJson(text: string): Steps {
  const rewriting = yield* plainJson(text, true)
  let parsed
  try {
    parsed = (JSON.parse(rewriting.result()) as Value | null) ?? ''
  } catch {
    throw yield* explainError(text)
  }
  return rewriting.isChanged ? yield* restoreValues(parsed) : parsed
}

export const parseJson = (text: string): Value => runToCompletion(readJson(text))
