// What stands before the cursor in XML. The parser needs a whole document; this takes any text.

export interface XmlPlace {
  /** The names of the open elements, outermost first, without the tag that the cursor is in. */
  parents: string[]
  in: 'text' | 'start name' | 'end name' | 'tag' | 'value'
  /** The tag that the cursor is in, with the attributes before the cursor. */
  tag: string
  attributes: string[]
  /** Where the name, the value or the text that the cursor is in begins. */
  start: number
}

const MARKUP =
  /<!--[^]*?(?:-->|$)|<!\[CDATA\[|<[?!][^>]*>?|<(\/?)([^\s<>/]*)((?:"[^"]*"?|'[^']*'?|[^<>"'])*)(>?)/g
const ATTRIBUTE = /([^\s="']+)\s*=\s*(?:"[^"]*("?)|'[^']*('?))/g

/** Scans `text` from `from` to its end, which is the cursor. Undefined in a comment or a declaration. */
export function scanXml(text: string, from: number): XmlPlace | undefined {
  const place: XmlPlace = { parents: [], in: 'text', tag: '', attributes: [], start: from }
  for (const match of text.slice(from).matchAll(MARKUP)) {
    const [whole, slash, tag, rest = '', close] = match
    place.start = from + match.index + whole.length
    const isAtCursor = place.start === text.length
    if (tag === undefined) {
      if (isAtCursor && !/^<!--.*-->$|^<(?!!--).*[[>]$/s.test(whole)) return undefined
    } else if (isAtCursor && !close) {
      if (!rest) return { ...place, in: slash ? 'end name' : 'start name', start: text.length - tag.length }
      const attributes = [...rest.matchAll(ATTRIBUTE)]
      const [written = '', , double, single] = attributes.at(-1) ?? []
      const isInValue = written !== '' && !double && !single
      const typed = isInValue
        ? written.replace(/^[^"']*./, '')
        : (/\s([\w:.-]*)$/.exec(rest)?.[1] ?? undefined)
      if (slash || typed === undefined) return undefined
      const names = attributes.map(([, name = '']) => name)
      return {
        ...place,
        in: isInValue ? 'value' : 'tag',
        tag,
        attributes: names,
        start: text.length - typed.length,
      }
    } else if (slash) place.parents.pop()
    else if (!rest.endsWith('/')) place.parents.push(tag)
  }
  return place
}
