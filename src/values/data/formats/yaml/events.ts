import { COLLECTION_STYLE, type Event, EVENT_ID, parseEvents, YAMLException } from 'js-yaml'
import { MAX_DEPTH } from '../../../../support/limits.js'
import { replaceFlat } from '../../../../support/replace-flat.js'

/** js-yaml rejects these characters, though most parsers accept them and YAML allows some between quotes. */
const UNPRINTABLE = /[^\0\t\n\x20-\x7e\x85\xa0-\ufffd]/
/** The start of a line that begins with a closing bracket, unless it is the first line of a block scalar. */
const BEFORE_CLOSER = /\n(?= *[\]}])(?<!\s[|>][-+\d]{0,2}\n)/g

export interface Parsed {
  /** The text that the events point into. */
  source: string
  events: Event[]
}

const parse = (source: string): Parsed => ({
  source,
  events: parseEvents(replaceFlat(source, UNPRINTABLE, '_'), { maxDepth: MAX_DEPTH + 1 }),
})

/** People often close a `[` or `{` in the column of its key, but js-yaml requires one more space. */
function parseWithClosersIndented(text: string): Parsed {
  const scalars = parse(text.replace(BEFORE_CLOSER, '\n ')).events.filter(
    (event) => event.type === EVENT_ID.SCALAR,
  )
  let [added, next] = [0, 0]
  const outsideScalars = text.replace(BEFORE_CLOSER, (_, offset: number) => {
    const space = offset + ++added
    while ((scalars[next]?.valueEnd ?? Infinity) <= space) next++
    return (scalars[next]?.valueStart ?? Infinity) <= space ? '\n' : '\n '
  })
  return parse(outsideScalars)
}

export function eventsOf(text: string): Parsed {
  try {
    return parse(text)
  } catch (error) {
    const isCloser = error instanceof YAMLException && /[\]}]/.test(text.charAt(error.mark?.position ?? -1))
    if (isCloser) return parseWithClosersIndented(text)
    throw error
  }
}

/** The cause without the excerpt that js-yaml adds after a colon or in quotes, which may hold secrets. */
export const causeOf = ({ reason }: YAMLException): string =>
  reason.includes('maxDepth')
    ? `this is nested deeper than the limit of ${MAX_DEPTH} levels`
    : reason.replace(/(: | (for )?").*/s, '')

export interface OpenBlock {
  isMapping: boolean
  column: number
}

/** The block collections that the next line could continue, outermost first. */
export function openBlocks({ source, events }: Parsed): OpenBlock[] {
  const last = events.findLastIndex(({ type }) => type !== EVENT_ID.POP)
  const open: { event: Event; isKey: boolean; children: number }[] = []
  for (const event of events.slice(0, last + 1)) {
    const parent = open.at(-1)
    if (event.type === EVENT_ID.POP) open.pop()
    else {
      const isKey = parent?.event.type === EVENT_ID.MAPPING && parent.children++ % 2 === 0
      if (event.type !== EVENT_ID.SCALAR && event.type !== EVENT_ID.ALIAS)
        open.push({ event, isKey, children: 0 })
    }
  }
  const blocks: OpenBlock[] = []
  for (const { event, isKey } of open) {
    // A piece's prefix cannot reopen a collection that is a key, or a document that has ended or has %TAG directives.
    if (isKey) break
    if (
      event.type === EVENT_ID.DOCUMENT &&
      (event.explicitEnd || event.directives.some(({ kind }) => kind === 'tag'))
    )
      break
    if (!('start' in event) || event.style !== COLLECTION_STYLE.BLOCK) continue
    const column = event.start - source.lastIndexOf('\n', event.start) - 1
    blocks.push({ isMapping: event.type === EVENT_ID.MAPPING, column })
  }
  return blocks
}
