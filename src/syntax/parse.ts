import { normalizeLineEnds } from '../support/decode.js'
import { GateError } from '../support/errors.js'
import { formatMebibytes, MAX_SOURCE_LENGTH } from '../support/limits.js'
import type { Position, Source } from '../support/position.js'
import { firstContent, splitChecklist } from './checklist.js'
import { parseExpression } from './expression/parser.js'
import type { Element } from './tree.js'

export type Body = { syntax: 'xml'; elements: Element[] } | { syntax: 'expression'; element: Element }

export interface Entry {
  name: string
  advisory: boolean
  at: Position
  body: Body
}

export type Parsed = { kind: 'checklist'; entries: Entry[] } | { kind: 'single'; body: Body; at: Position }

export function makeSource(text: string, file?: string): Source {
  if (text.length > MAX_SOURCE_LENGTH) {
    throw new GateError(
      `${file ?? 'the source'} is larger than the limit of ${formatMebibytes(MAX_SOURCE_LENGTH)}`,
    )
  }
  return { text: normalizeLineEnds(text.replace(/^\ufeff/, '')), file }
}

/** The top-level elements of a range. The XML parser is loaded only for sources that need it. */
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

async function parseBody(source: Source, from: number, to: number): Promise<Body> {
  const lead = firstContent({ text: source.text.slice(from, to) })?.offset ?? 0
  if (source.text[from + lead] === '<')
    return { syntax: 'xml', elements: await parseXmlStatements(source, from + lead, to) }
  return { syntax: 'expression', element: parseExpression(source, from, to) }
}

/** Reads any of the three kinds of source. */
export async function parseSource(source: Source): Promise<Parsed> {
  const first = firstContent(source)
  if (!first) {
    const at = { source, offset: 0 }
    throw new GateError('the source is empty, or holds only comments; an empty condition never passes', {
      at,
    })
  }
  if (!first.isEntry) {
    return {
      kind: 'single',
      body: await parseBody(source, 0, source.text.length),
      at: { source, offset: first.offset },
    }
  }
  const entries: Entry[] = []
  for (const { from, to, ...entry } of splitChecklist(source)) {
    entries.push({ ...entry, body: await parseBody(source, from, to) })
  }
  return { kind: 'checklist', entries }
}
