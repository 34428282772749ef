import { MAX_DEPTH } from '../../support/limits.js'
import { placeOf } from '../../support/position.js'
import { describeCharacter, typingSlipAt } from '../typing-slips.js'
import type { Cursor } from './cursor.js'
import { readDoctype } from './doctype.js'
import { Entities, FORBIDDEN_CHARACTER } from './entities.js'

const CURLY_CLOSER = /"[^"<”]*”(?=[^"<]*(<|$)| +[\w:.-]+="[^\s/>])|'[^'<’]*’(?=[^'<]*(<|$))/y

export interface Tag {
  name: string
  start: number
  /** Just past the end tag. */
  end: number
  attributeOffsets: Map<string, number>
}

export interface Markup {
  /** By the offset of the start tag. */
  tags: Map<number, Tag>
  entities: Entities
  /** The text at the same offsets, with what fast-xml-parser misreads blanked out. */
  plainText: string
}

/** Holds a text to XML 1.0, which fast-xml-parser does not, and notes where its attributes are. */
export class WellFormedness {
  private readonly tags = new Map<number, Tag>()
  private readonly entities = new Entities()
  private readonly open: Tag[] = []
  private plainText = ''

  /** `depth` is above 0 for the text of an entity, which stands inside that many elements. */
  constructor(
    private readonly cursor: Cursor,
    private readonly depth: number,
  ) {}

  check(): Markup {
    const { cursor } = this
    const forbidden = cursor.text.search(FORBIDDEN_CHARACTER)
    if (forbidden >= 0)
      cursor.fail(`XML does not allow the character ${describeCharacter(cursor.text, forbidden)}`, forbidden)
    while (!cursor.done) this.readNext(cursor.offset)
    const unclosed = this.open.at(-1)
    if (unclosed)
      cursor.fail(`<${unclosed.name}> is never closed; end it with /> or </${unclosed.name}>`, unclosed.start)
    return {
      tags: this.tags,
      entities: this.entities,
      plainText: this.plainText + cursor.text.slice(this.plainText.length),
    }
  }

  private readNext(start: number): void {
    const { cursor } = this
    if (cursor.take('<!--')) {
      const dashes = `${cursor.until('-->', 'the comment', start)}-`.indexOf('--')
      if (dashes >= 0) cursor.fail('XML does not allow -- inside a comment', start + 4 + dashes)
    } else if (cursor.take('<![CDATA[')) {
      if (this.isOutside()) cursor.fail('CDATA must be inside an element', start)
      cursor.until(']]>', 'the CDATA section', start)
    } else if (cursor.take('<!DOCTYPE')) {
      if (this.tags.size > 0) cursor.fail('a DOCTYPE must come before the first element', start)
      readDoctype(cursor, this.entities, start)
      this.blankFrom(start)
    } else if (cursor.take('<?')) this.readInstruction(start)
    else if (cursor.take('</')) this.readEndTag(start)
    else if (cursor.take('<')) this.readStartTag(start)
    else this.readText(start)
  }

  private isOutside(): boolean {
    return this.depth + this.open.length === 0
  }

  private blankFrom(start: number): void {
    const blank = `<?x${' '.repeat(this.cursor.offset - start - 5)}?>`
    this.plainText += this.cursor.text.slice(this.plainText.length, start) + blank
  }

  private readInstruction(start: number): void {
    const { cursor } = this
    const isDeclaration = cursor.name('a name after <?').toLowerCase() === 'xml'
    if (isDeclaration && this.tags.size > 0) cursor.fail('the XML declaration must come first', start)
    cursor.until('?>', 'the processing instruction', start)
    this.blankFrom(start)
  }

  private readText(start: number): void {
    const { cursor } = this
    const text = cursor.match(/[^<]+/y)
    const stray = this.isOutside() ? text.search(/[^ \t\n]/) : -1
    if (stray >= 0) {
      const message = 'text outside any element; a comment in XML is written <!-- so -->'
      cursor.fail(typingSlipAt(text, stray) ?? message, start + stray)
    }
    if (text.includes(']]>')) cursor.fail('write ]]> as ]]&gt; in XML text', start + text.indexOf(']]>'))
    this.entities.check(text, cursor, start)
  }

  private readStartTag(start: number): void {
    const { cursor } = this
    if (/^[\s\d=]/.test(cursor.text.charAt(cursor.offset)) && !this.isOutside()) {
      cursor.fail('a plain < must be written &lt; in XML, or stand inside <![CDATA[ ]]>', start)
    }
    const tag: Tag = {
      name: cursor.name("an element's name"),
      start,
      end: start,
      attributeOffsets: new Map(),
    }
    if (this.depth + this.open.length >= MAX_DEPTH)
      cursor.fail(`this is nested deeper than the limit of ${MAX_DEPTH} levels`, start)
    this.tags.set(start, tag)
    while (cursor.skipSpace() && !cursor.sees('>') && !cursor.sees('/>')) this.readAttribute(tag)
    if (cursor.take('>')) this.open.push(tag)
    else if (cursor.take('/>')) tag.end = cursor.offset
    else cursor.expected('a space, > or />')
  }

  private readAttribute(tag: Tag): void {
    const { cursor } = this
    const start = cursor.offset
    const name = cursor.name(`an attribute, or the > or /> that ends <${tag.name}`)
    if (tag.attributeOffsets.has(name)) cursor.fail(`the attribute ${name} is given twice`, start)
    tag.attributeOffsets.set(name, start)
    cursor.skipSpace()
    if (!cursor.take('=')) cursor.expected(`= and a value after ${name}`)
    cursor.skipSpace()
    const valueStart = cursor.offset + 1
    this.refuseCurlyCloser()
    const value = cursor.quoted(`the value of ${name}`)
    this.entities.check(value, cursor, valueStart)
    if (this.entities.inline(value).includes('<')) {
      const where = valueStart + Math.max(value.indexOf('<'), 0)
      cursor.fail(
        `a < in an attribute must be written &lt;, or else the value of ${name} lacks its closing quote`,
        where,
      )
    }
  }

  /** A value that opens with a straight quote and ends with a curly one runs on into what follows. */
  private refuseCurlyCloser(): void {
    const { cursor } = this
    CURLY_CLOSER.lastIndex = cursor.offset
    if (!CURLY_CLOSER.test(cursor.text)) return
    const curly = CURLY_CLOSER.lastIndex - 1
    cursor.fail(typingSlipAt(cursor.text, curly) ?? '', curly)
  }

  private readEndTag(start: number): void {
    const { cursor } = this
    const name = cursor.name("an element's name")
    cursor.skipSpace()
    if (!cursor.take('>')) cursor.expected('>')
    const tag = this.open.pop() ?? cursor.fail(`</${name}> closes nothing`, start)
    if (tag.name !== name) {
      const { line } = placeOf({ source: cursor.source, offset: cursor.from + tag.start })
      cursor.fail(`found </${name}>, but <${tag.name}> from line ${line} is still open`, start)
    }
    tag.end = cursor.offset
  }
}
