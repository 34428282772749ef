// Chooses the scanner for the text at the cursor.
import { expression } from '../conditions/logic/expression.js'
import { firstContent } from '../syntax/checklist.js'
import type { Cursor } from './cursor.js'
import { type ExpressionPlace, scanExpression } from './expression-scanner.js'
import { suggestInExpression } from './in-expression.js'
import { suggestInXml } from './in-xml.js'
import { entriesAt, namesAt, outputSuggestions } from './names.js'
import type { Suggestions } from './suggestion.js'
import { scanXml, type XmlPlace } from './xml-scanner.js'

/** Where the condition that the cursor is in begins. Undefined where the name of an entry belongs. */
function startOfBody(cursor: Cursor): number | undefined {
  const { source, offset } = cursor
  const entries = entriesAt(cursor)
  if (entries.length === 0) return 0
  const entry = entries.findLast(({ at }) => at.offset <= offset)
  if (!entry || offset < entry.from) return undefined
  const lineStart = (at: number): number => source.text.slice(0, at).lastIndexOf('\n') + 1
  const line = lineStart(offset)
  const indent = source.text.slice(line, offset).search(/\S|$/)
  return line <= entry.from || indent > entry.at.offset - lineStart(entry.at.offset) ? entry.from : undefined
}

export function scanAt(cursor: Cursor): ExpressionPlace | XmlPlace | undefined {
  const from = cursor.readsOutput ? undefined : startOfBody(cursor)
  if (from === undefined) return undefined
  const text = cursor.source.text.slice(0, cursor.offset)
  const first = from + (firstContent({ text: text.slice(from) })?.offset ?? 0)
  if (text[first] !== '<') return scanExpression(text, from)
  const place = scanXml(text, first)
  const isEmbedded = place?.in === 'text' && place.parents.at(-1) === expression.name
  return isEmbedded ? scanExpression(text, place.start) : place
}

export async function suggest(cursor: Cursor): Promise<Suggestions | undefined> {
  const before = cursor.source.text.slice(0, cursor.offset)
  if (cursor.readsOutput)
    return { typed: before.slice(before.lastIndexOf('.') + 1), items: await outputSuggestions(cursor) }
  const place = scanAt(cursor)
  if (place && 'groups' in place)
    return { typed: place.typed, items: await suggestInExpression(place, cursor) }
  return place && suggestInXml(place, cursor)
}

/** The suggestions that are the word before the cursor. A name may have several declarations. */
export async function lookUpWord(cursor: Cursor): Promise<Suggestions | undefined> {
  const { source, offset } = cursor
  const entry = cursor.readsOutput
    ? undefined
    : entriesAt(cursor).find(({ at, name }) => at.offset + name.length === offset)
  const { typed = '', items = [] } =
    (entry ? { typed: entry.name, items: await namesAt(cursor) } : await suggest(cursor)) ?? {}
  const next = /^\s*(\(|=(?![=>]))?/.exec(source.text.slice(offset))?.[1]
  const found = items.filter(({ kind, label }) => {
    if (kind === 'function' || kind === 'attribute')
      return next === (kind === 'function' ? '(' : '=') && label.toLowerCase() === typed.toLowerCase()
    return label === typed && (entry !== undefined || !next)
  })
  return found.length > 0 ? { typed, items: found } : undefined
}
