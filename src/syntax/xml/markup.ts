import type { Cursor } from './cursor.js'
import type { Entities } from './entities.js'
import { type Listener, Scanner, type StartTag } from './scanner.js'

export interface Tag extends StartTag {
  /** Just past the end tag. */
  end: number
}

export interface Markup {
  /** By the offset of the start tag. */
  tags: Map<number, Tag>
  entities: Entities
  /** The text at the same offsets, with what fast-xml-parser misreads blanked out. */
  plainText: string
}

/** Holds a source to XML 1.0, which fast-xml-parser does not, and notes where its tags and attributes are. */
export function markupOf(cursor: Cursor, depth: number): Markup {
  const tags = new Map<number, Tag>()
  const open: Tag[] = []
  let plainText = ''
  const listener: Listener = {
    open(startTag) {
      const tag = { ...startTag, end: cursor.offset }
      tags.set(tag.start, tag)
      open.push(tag)
    },
    close: () => void ((open.pop() as Tag).end = cursor.offset),
    aside(kind, start) {
      if (kind === 'comment') return
      plainText += `${cursor.text.slice(plainText.length, start)}<?x${' '.repeat(cursor.offset - start - 5)}?>`
    },
  }
  const scanner = new Scanner(listener, { depth })
  scanner.scan(cursor).end()
  return { tags, entities: scanner.entities, plainText: plainText + cursor.text.slice(plainText.length) }
}
