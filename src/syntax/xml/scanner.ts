import { MAX_ATTRIBUTES, MAX_DEPTH } from '../../support/limits.js'
import { describeCharacter, findTypographyError } from '../typography.js'
import type { Cursor } from './cursor.js'
import { readDoctype } from './doctype.js'
import { decodeAttribute, Entities, FORBIDDEN_CHARACTER } from './entities.js'

const CURLY_CLOSER = /"[^"<”]*”(?=[^"<]*(<|$)| +[\w:.-]+="[^\s/>])|'[^'<’]*’(?=[^'<]*(<|$))/y
/** The usual form of an attribute's value, which needs neither validation nor decoding. */
const PLAIN_VALUE = /="[^"<&”\t\n]*"/y
const TEXT = /[^<]+/y

export interface StartTag {
  name: string
  /** Names alternating with their decoded values. */
  attributes: string[]
  start: number
}

/** Each method is called with the cursor just past the markup that it reports. */
export interface Listener {
  open(tag: StartTag): void
  close(): void
  /** Declared entities are expanded, so `raw` may contain markup. Character references are not decoded. */
  text?(raw: string, start: number): void
  cdata?(text: string): void
  /** Called for markup that is not content. */
  nonContent?(kind: 'comment' | 'instruction' | 'doctype', start: number): void
  comment?(text: string): void
}

export interface ScanOptions {
  /** For the text of an entity, the number of elements around the reference. */
  depth?: number
  /** Test tools copy a terminal's control characters into their reports. */
  allowsAnyCharacter?: boolean
}

/** Validates a text against XML 1.0, and reports its parts to a listener. The text may arrive in several chunks. */
export class Scanner {
  readonly entities: Entities
  /** Where the latest tag, text or comment began. */
  start = 0
  private readonly open: { name: string; cursor: Cursor; start: number }[] = []
  private hasElement = false

  constructor(
    private readonly listener: Listener,
    private readonly options: ScanOptions,
  ) {
    this.entities = new Entities(options.allowsAnyCharacter)
  }

  get depth(): number {
    return (this.options.depth ?? 0) + this.open.length
  }

  scan(cursor: Cursor): this {
    const forbidden = this.options.allowsAnyCharacter ? -1 : cursor.text.search(FORBIDDEN_CHARACTER)
    if (forbidden >= 0)
      cursor.fail(`XML does not allow the character ${describeCharacter(cursor.text, forbidden)}`, forbidden)
    while (!cursor.done) this.readNext(cursor, (this.start = cursor.offset))
    return this
  }

  end(): void {
    const tag = this.open.at(-1)
    tag?.cursor.fail(`<${tag.name}> is never closed; end it with /> or </${tag.name}>`, tag.start)
  }

  private readNext(cursor: Cursor, start: number): void {
    const second = cursor.text[start + 1]
    if (cursor.text[start] !== '<') this.readText(cursor, start)
    else if (second === '/') this.readEndTag(cursor, start)
    else if (second === '?') this.readInstruction(cursor, start)
    else if (second !== '!') this.readStartTag(cursor, start)
    else if (cursor.take('<!--')) {
      const text = cursor.until('-->', 'the comment', start)
      const dashes = `${text}-`.indexOf('--')
      if (dashes >= 0) cursor.fail('XML does not allow -- inside a comment', start + 4 + dashes)
      this.listener.nonContent?.('comment', start)
      this.listener.comment?.(text)
    } else if (cursor.take('<![CDATA[')) {
      if (this.depth === 0) cursor.fail('CDATA must be inside an element', start)
      const text = cursor.until(']]>', 'the CDATA section', start)
      this.listener.cdata?.(text)
    } else if (cursor.take('<!DOCTYPE')) {
      if (this.hasElement) cursor.fail('a DOCTYPE must come before the first element', start)
      readDoctype(cursor, this.entities, start)
      this.listener.nonContent?.('doctype', start)
    } else this.readStartTag(cursor, start)
  }

  private readInstruction(cursor: Cursor, start: number): void {
    cursor.offset += '<?'.length
    const isDeclaration = cursor.name('a name after <?').toLowerCase() === 'xml'
    if (isDeclaration && this.hasElement) cursor.fail('the XML declaration must come first', start)
    cursor.until('?>', 'the processing instruction', start)
    this.listener.nonContent?.('instruction', start)
  }

  private readText(cursor: Cursor, start: number): void {
    const text = cursor.match(TEXT)
    const stray = this.depth === 0 ? text.search(/[^ \t\n]/) : -1
    if (stray >= 0) {
      const message = 'text outside any element; a comment in XML is written <!-- so -->'
      cursor.fail(findTypographyError(text, stray) ?? message, start + stray)
    }
    if (text.includes(']]>')) cursor.fail('write ]]> as ]]&gt; in XML text', start + text.indexOf(']]>'))
    this.entities.check(text, cursor, start)
    this.listener.text?.(this.entities.inline(text), start)
  }

  private readStartTag(cursor: Cursor, start: number): void {
    if (/[\s\d=]/.test(cursor.text.charAt(++cursor.offset)) && this.depth > 0)
      cursor.fail('a plain < must be written &lt; in XML, or stand inside <![CDATA[ ]]>', start)
    const name = cursor.name("an element's name")
    const tag: StartTag = { name, attributes: [], start }
    if (this.depth >= MAX_DEPTH)
      cursor.fail(`this is nested deeper than the limit of ${MAX_DEPTH} levels`, start)
    while (cursor.skipSpace() && !cursor.startsWith('>') && !cursor.startsWith('/>'))
      this.readAttribute(cursor, tag)
    const isEmpty = !cursor.take('>')
    if (isEmpty && !cursor.take('/>')) cursor.expected('a space, > or />')
    this.hasElement = true
    this.listener.open(tag)
    if (isEmpty) this.listener.close()
    else this.open.push({ name, cursor, start })
  }

  private readAttribute(cursor: Cursor, { name: element, attributes }: StartTag): void {
    const start = cursor.offset
    const name = cursor.name(`an attribute, or the > or /> that ends <${element}`)
    if (attributeIn(attributes, name) !== undefined)
      cursor.fail(`the attribute ${name} is given twice`, start)
    if (attributes.length / 2 >= MAX_ATTRIBUTES)
      cursor.fail(`<${element}> has more than the limit of ${MAX_ATTRIBUTES} attributes`, start)
    const plain = cursor.match(PLAIN_VALUE)
    attributes.push(name, plain ? plain.slice(2, -1) : this.readValue(cursor, name))
  }

  private readValue(cursor: Cursor, name: string): string {
    cursor.skipSpace()
    if (!cursor.take('=')) cursor.expected(`= and a value after ${name}`)
    cursor.skipSpace()
    const start = cursor.offset + 1
    refuseCurlyCloser(cursor)
    const written = cursor.quoted(`the value of ${name}`)
    this.entities.check(written, cursor, start)
    const value = this.entities.inline(written)
    if (value.includes('<')) {
      cursor.fail(
        `a < in an attribute must be written &lt;, or else the value of ${name} lacks its closing quote`,
        start + Math.max(written.indexOf('<'), 0),
      )
    }
    return decodeAttribute(value)
  }

  private readEndTag(cursor: Cursor, start: number): void {
    cursor.offset += '</'.length
    const name = cursor.name("an element's name")
    cursor.skipSpace()
    if (!cursor.take('>')) cursor.expected('>')
    const tag = this.open.at(-1) ?? cursor.fail(`</${name}> closes nothing`, start)
    if (tag.name !== name) {
      const { line } = tag.cursor.place(tag.start)
      cursor.fail(`found </${name}>, but <${tag.name}> from line ${line} is still open`, start)
    }
    this.open.pop()
    this.listener.close()
  }
}

/** A value that opens with a straight quote and ends with a curly one would include the markup after it. */
function refuseCurlyCloser(cursor: Cursor): void {
  CURLY_CLOSER.lastIndex = cursor.offset
  if (!CURLY_CLOSER.test(cursor.text)) return
  const curly = CURLY_CLOSER.lastIndex - 1
  cursor.fail(findTypographyError(cursor.text, curly) ?? '', curly)
}

export function attributeIn(attributes: readonly string[], name: string): string | undefined {
  for (let index = 0; index < attributes.length; index += 2)
    if (attributes[index] === name) return attributes[index + 1]
  return undefined
}

export const attributePairs = (attributes: readonly string[]): [name: string, value: string][] =>
  attributes.flatMap((name, index) => (index % 2 === 0 ? [[name, attributes[index + 1] ?? '']] : []))
