import type { Source } from '../support/position.js'
import { type Element, sourceTextOf } from './tree.js'

const START_TAG = /^<[^"'>]*(?:(?:"[^"]*"|'[^']*')[^"'>]*)*>/
const NON_TEXT_MARKUP = /<!\[CDATA\[|\]\]>|<!--[^]*?-->|<\?[^]*?\?>/y
const REFERENCE = /&[#\w]+;/y

/** Wraps an XML element's text as a source whose positions map back to the XML. */
export function embeddedSource(element: Element): Source {
  const origin: Source['origin'] = (wanted) => {
    const raw = sourceTextOf(element)
    let offset = START_TAG.exec(raw)?.[0].length ?? 0
    let inCdata = false
    const lengthOf = (pattern: RegExp): number => {
      pattern.lastIndex = offset
      return pattern.exec(raw)?.[0].length ?? 0
    }
    for (let seen = 0; offset < raw.length;) {
      const markupLength = inCdata && !raw.startsWith(']]>', offset) ? 0 : lengthOf(NON_TEXT_MARKUP)
      if (markupLength) inCdata = raw.startsWith('<![', offset)
      else if (seen++ === wanted) break
      offset += markupLength || (!inCdata && lengthOf(REFERENCE)) || 1
    }
    return { source: element.at.source, offset: element.at.offset + offset }
  }
  return { text: element.text, file: element.at.source.file, origin }
}
