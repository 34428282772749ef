import { normalizeLineEnds } from '../../../support/decode.js'
import { GateError } from '../../../support/errors.js'
import { placeOf } from '../../../support/position.js'

/** `.env`, `.env.local` or `prod.env`, at the end of a path or URL. */
export const isDotenvName = (name: string): boolean =>
  /(\.env|(^|[/\\])\.env[.-][^/\\]*(?<!\.properties))$/i.test(name)

const START = /^[^\S\n]*(?:export[^\S\n]+)?([^\s=:#'"]+)[^\S\n]*([=:]|$)([^\S\n]*)/gm
const ESCAPES: Record<string, string> = { n: '\n', r: '\r', t: '\t' }

function closingQuote(text: string, start: number): number {
  const mark = text.charAt(start)
  for (let at = start + 1; at < text.length; at++) {
    if (text[at] === mark) return at
    if (text[at] === '\\' && mark === '"') at++
  }
  return -1
}

/**
 * Reads `NAME=value` lines, with `export`, quotes and comments; other lines are ignored, as dotenv does.
 * Nothing is expanded. Of two entries with one name, the later wins.
 */
export function parseDotenv(written: string, shownName: string): Map<string, string> {
  const text = `${normalizeLineEnds(written)}\n`
  const entries = new Map<string, string>()
  const starts = new RegExp(START)
  for (let match; (match = starts.exec(text));) {
    const [, name = '', sign, space = ''] = match
    const start = starts.lastIndex
    const isQuoted = /["'`]/.test(text.charAt(start))
    const close = isQuoted ? closingQuote(text, start) : start
    if (close < 0) {
      const { line } = placeOf({ source: { text }, offset: start })
      throw new GateError(`${shownName}, line ${line}: the quote is never closed`)
    }
    starts.lastIndex = text.indexOf('\n', close)
    // Where more than a comment follows the closing quote, the quotes are a part of the value.
    if (isQuoted && /^\s*(#|$)/.test(text.slice(close + 1, starts.lastIndex))) {
      const inner = text.slice(start + 1, close)
      const unescaped = (): string => inner.replace(/\\([nrt"\\$])/g, (_, c: string) => ESCAPES[c] ?? c)
      entries.set(name, text[start] === '"' ? unescaped() : inner)
    } else if (sign || !entries.has(name)) {
      const line = text.slice(start - space.length, starts.lastIndex)
      entries.set(name, line.replace(/\s#.*/s, '').trim())
    }
  }
  return entries
}
