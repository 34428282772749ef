import { normalizeLineEnds } from '../support/decode.js'
import { GateError, raise, toGateError } from '../support/errors.js'
import { formatMebibytes, MAX_SOURCE_LENGTH } from '../support/limits.js'
import type { Position, Source } from '../support/position.js'
import { firstContent, splitChecklist } from './checklist.js'
import { FOLDED_BY_YAML } from './expression/lexer.js'
import { parseWithMessage, parseExpression } from './expression/parser.js'
import { findEntryInComment } from './folding.js'
import type { Element } from './tree.js'
import { withoutMark } from '../support/byte-order-mark.js'

export type Body = ({ syntax: 'xml'; elements: Element[] } | { syntax: 'expression'; element: Element }) & {
  /** The message after `else`. */
  message?: Element
}

export interface Entry {
  name: string
  advisory: boolean
  once: boolean
  isValue: boolean
  at: Position
  body: Body
}

export type Parsed =
  | {
      kind: 'checklist'
      entries: Entry[]
      /** The names of the entries that could not be parsed. */
      unparsed: string[]
      doubt?: GateError
    }
  | { kind: 'single'; body: Body; at: Position }

export function makeSource(text: string, file?: string): Source {
  if (text.length > MAX_SOURCE_LENGTH) {
    throw new GateError(
      `${file ?? 'the source'} is larger than the limit of ${formatMebibytes(MAX_SOURCE_LENGTH)}`,
    )
  }
  return { text: normalizeLineEnds(withoutMark(text)), file }
}

/** Parses the top-level elements of a range. The XML parser is loaded only for sources that need it. */
export async function parseXmlStatements(
  source: Source,
  from = 0,
  to = source.text.length,
): Promise<Element[]> {
  const { parseXml } = await import('./xml/parser.js')
  const elements = parseXml(source, from, to)
  if (elements.length === 0)
    throw new GateError('there is no condition here', { at: { source, offset: from } })
  return elements
}

const MESSAGE_AFTER_XML = /(?<=>\s{1,200})else\s+((?:'[^']*')+|(?:"[^"]*")+)\s*$/

async function parseBody(source: Source, from: number, to: number): Promise<Body> {
  const text = source.text.slice(from, to)
  const lead = firstContent({ text })?.offset ?? 0
  if (text[lead] !== '<') return { syntax: 'expression', ...parseWithMessage(source, from, to) }
  const advice = text.trimEnd().endsWith('>') ? null : MESSAGE_AFTER_XML.exec(text)
  const end = advice ? from + advice.index : to
  const message = advice ? parseExpression(source, end + 'else'.length, to) : undefined
  return { syntax: 'xml', elements: await parseXmlStatements(source, from + lead, end), message }
}

/**
 * Blames YAML's line folding for a syntax error at a place where another entry seems to start, as after an XML
 * entry.
 */
function rethrowAsFolding(error: unknown): never {
  const at = error instanceof GateError ? error.at : undefined
  const isEntry = at && /^ ?[\w.-]+[?!]?: /.test(at.source.text.slice(at.offset, at.offset + 200))
  throw isEntry ? new GateError(FOLDED_BY_YAML, { at }) : error
}

function findFoldingError(source: Source): GateError | undefined {
  const at = source.text.includes('#') ? findEntryInComment(source) : undefined
  return at && new GateError(`this entry is inside a comment; ${FOLDED_BY_YAML}`, { at })
}

/** Parses an expression, a checklist or XML. If `onError` returns, a checklist continues with its next entry. */
export async function parseSource(
  source: Source,
  onError: (error: GateError) => void = raise,
): Promise<Parsed> {
  const first = firstContent(source)
  if (!first) {
    const at = { source, offset: 0 }
    throw (
      findFoldingError(source) ??
      new GateError('the source is empty, or holds only comments; an empty condition never passes', {
        at,
      })
    )
  }
  if (!first.isEntry) {
    return {
      kind: 'single',
      body: await parseBody(source, 0, source.text.length),
      at: { source, offset: first.offset },
    }
  }
  const doubt = findFoldingError(source)
  // In a source of several lines the comment may be deliberate, because folding keeps line ends only at blank lines.
  if (doubt && !source.text.trim().includes('\n')) throw doubt
  const entries: Entry[] = []
  const unparsed: string[] = []
  for (const { from, to, ...entry } of splitChecklist(source, onError)) {
    try {
      entries.push({ ...entry, body: await parseBody(source, from, to).catch(rethrowAsFolding) })
    } catch (error) {
      onError(toGateError(error, entry.at))
      unparsed.push(entry.name)
    }
  }
  return { kind: 'checklist', entries, unparsed, doubt }
}
