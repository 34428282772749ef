import { parse, TomlError } from 'smol-toml'
import { MAX_DEPTH } from '../../../support/limits.js'
import { Malformed } from '../../../support/malformed.js'
import { MemoryBudget } from './memory-budget.js'
import { countOf, STEP_LENGTH, type Steps } from './parsing.js'
import { endOfString, offsetAfter, restoreValues, Rewriting } from './rewriting.js'

const TOKEN = /"""|'''|["'#=,.[\]{}\n]|[\w+-][\w.:+-]{0,999}/g
const NUMBER =
  /^(?!.*(?:_(?![\da-fA-F])|(?<![\da-fA-F])_))(?:0x[\da-fA-F_]+|0o[0-7_]+|0b[01_]+|(?!.*(?:_[eE]|[eE]_))[+-]?(?:inf|nan|(?:0|[1-9][\d_]*)(?:\.[\d_]+)?(?:[eE][+-]?[\d_]+)?))$/
/** Upper estimates of the heap that the parser uses for each item. */
const BYTES = { key: 400, table: 600, inlineTable: 250, value: 48, date: 200, escape: 64 }

function endOfQuoted(text: string, from: number, opener: string): number {
  let end = opener.startsWith('"') ? endOfString(text, from, opener) : offsetAfter(text, from, opener)
  // The content of a multi-line string may end with quotes.
  while (opener.length > 1 && text[end] === opener[0]) end++
  return end
}

/** Marks the numbers whose written form would be lost, and estimates the memory that the data needs. */
function* markNumbers(text: string): Steps<string> {
  const budget = new MemoryBudget()
  const rewriting = new Rewriting(text, budget)
  const tokens = new RegExp(TOKEN)
  const open: string[] = []
  let isValue = false
  for (let match, pauseAt = STEP_LENGTH; (match = tokens.exec(text));) {
    const { 0: token, index } = match
    if (token === '#') tokens.lastIndex = Math.max(offsetAfter(text, index, '\n') - 1, index + 1)
    else if (token === '=') {
      isValue = true
      budget.spend(BYTES.key)
    } else if (token === '\n') isValue &&= open.length > 0
    else if (token === ',') isValue = open.at(-1) === '['
    else if (token === ']' || token === '}') open.pop()
    else if (/^["']/.test(token)) {
      tokens.lastIndex = endOfQuoted(text, tokens.lastIndex, token)
      budget.spend(BYTES.value + BYTES.escape * countOf('\\', text.slice(index, tokens.lastIndex)))
    } else if (!isValue) {
      // Each dot in a key makes a table.
      const dot = token.indexOf('.')
      if (dot >= 0) tokens.lastIndex = index + dot + 1
      if (dot >= 0 || token === '[') budget.spend(BYTES.table)
    } else if (token === '[' || token === '{') {
      open.push(token)
      isValue = token === '['
      budget.spend(BYTES.inlineTable)
    } else {
      rewriting.markNumber(index, token, NUMBER)
      budget.spend(/\d[-:]/.test(token) ? BYTES.date : BYTES.value)
    }
    if (index < pauseAt) continue
    pauseAt = index + STEP_LENGTH
    yield
  }
  return rewriting.result()
}

function parseOrExplain(text: string): unknown {
  try {
    return parse(text, { integersAsBigInt: 'asNeeded', maxDepth: MAX_DEPTH })
  } catch (error) {
    if (!(error instanceof TomlError)) throw error
    // The later lines of the message quote the file, which may hold secrets.
    const [cause = ''] = error.message.replace('Invalid TOML document: ', '').split('\n')
    const tooDeep = `this is nested deeper than the limit of ${MAX_DEPTH} levels`
    throw new Malformed(cause.includes('excessively nested') ? tooDeep : cause, error)
  }
}

export function* readToml(text: string): Steps {
  const marked = yield* markNumbers(text)
  let parsed
  try {
    parsed = parseOrExplain(marked)
  } catch (error) {
    // Marking numbers shifts the columns, so the original text is parsed to get the error's position.
    if (marked !== text) parseOrExplain(text)
    throw error
  }
  return yield* restoreValues(parsed)
}
