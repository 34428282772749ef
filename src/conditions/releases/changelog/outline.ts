/** Splits a changelog into headings and text. It reads Markdown, reStructuredText, AsciiDoc and plain text. */

import { GateError } from '../../../support/errors.js'
import { MAX_TOKENS } from '../../../support/limits.js'
import { isPlainHeading } from './titles.js'

export type Block = { line: number } & (
  { kind: 'heading'; level: number; title: string } | { kind: 'text'; text: string } | { kind: 'nothing' }
)

type Format = 'markdown' | 'rst' | 'asciidoc' | 'plain'

/** A longer line counts as text. The limit also bounds the time that the regular expressions take. */
const LONGEST_HEADING = 500
const RULE = /^ {0,3}([=\-~^*+#"'`_:.])\1+\s*$/
/** A line that is a version in bold, with at most a date after it. */
const BOLD_VERSION = /^\*\*\[?v?\d+\.\d[^*]*\*\*\P{L}*$/u
const LIST_ITEM = /^\s*([-*+>]|\d+[.)])\s/
/** Link definitions, anchors and attributes, which are not rendered. */
const INVISIBLE = /^\s*(\[[^\]]+\]:\s.*|\[\[.*\]\]|\[[#.][^\]]*\]|:[\w-]+:(\s.*)?|(<\/?\w[^<>]*>\s*)+)$/

function formatOf(fileName: string): Format {
  if (/\.(rst|rest)(\.txt)?$/i.test(fileName)) return 'rst'
  if (/\.(adoc|asciidoc|asc)$/i.test(fileName)) return 'asciidoc'
  return /\.(md|mdx|markdown|mdown)$/i.test(fileName) ? 'markdown' : 'plain'
}

/** A fenced code block or an AsciiDoc delimited block. No line inside it is a heading. */
interface FencedBlock {
  isClosedBy(line: string): boolean
  isVisible: boolean
}

function fencedBlockAt(line: string, format: Format): FencedBlock | undefined {
  const fence = /^\s*(?:[-*+] +)?(`{3,}(?=[^`]*$)|~{3,})/.exec(line)?.[1]
  if (fence)
    return {
      isVisible: true,
      isClosedBy: (other) => other.trim().startsWith(fence) && RULE.test(other.trim()),
    }
  if (format !== 'asciidoc' || !/^([-./+])\1{3,}$/.test(line)) return undefined
  return { isVisible: !line.startsWith('/'), isClosedBy: (other) => other === line }
}

export class Outline {
  private readonly format: Format
  private readonly lines: string[]
  /** Outside Markdown, an underline style's level is the order in which it first appears. */
  private readonly styles: string[] = []
  private fenced?: FencedBlock
  private inComment = false
  private index = 0

  constructor(text: string, fileName: string) {
    this.format = formatOf(fileName)
    this.lines = text.split(/\r\n?|\n/, MAX_TOKENS + 1).map((line) => line.trimEnd())
    if (this.lines.length > MAX_TOKENS)
      throw new GateError(`${fileName} has more than the limit of ${MAX_TOKENS} lines`)
    const hasFrontMatter =
      this.format === 'markdown' && this.lines[0] === '---' && /^[\w-]+:/.test(this.lines[1] ?? '')
    if (hasFrontMatter) this.index = this.lines.indexOf('---', 1) + 1
  }

  *blocks(): Generator<Block> {
    for (; this.index < this.lines.length; this.index++) {
      const line = this.index + 1
      const text = this.lines[this.index] ?? ''
      const found = this.read(text)
      if (typeof found === 'object') yield { kind: 'heading', line, ...found }
      else
        yield found ? { kind: 'text', line, text: text.slice(0, LONGEST_HEADING) } : { kind: 'nothing', line }
    }
  }

  /** Returns the heading if the line is one, and otherwise whether the line has visible text. */
  private read(written: string): { level: number; title: string } | boolean {
    const { fenced, format } = this
    if (fenced?.isClosedBy(written)) this.fenced = undefined
    if (fenced) return fenced.isVisible && hasWords(written)
    const line = this.withoutComments(written)
    if (line.length > LONGEST_HEADING) return hasWords(line)
    if (format !== 'rst') this.fenced = fencedBlockAt(line, format)
    if (this.fenced || INVISIBLE.test(line) || !hasWords(line)) return false
    return this.markedHeading(line) ?? this.underlinedHeading(line) ?? this.plainHeading(line) ?? true
  }

  private plainHeading(title: string): { level: number; title: string } | undefined {
    const isSetApart =
      !hasWords(this.lines[this.index - 1] ?? '') || /^\s/.test(this.lines[this.index - 1] ?? '')
    return isPlainHeading(title, isSetApart) ? { level: 2, title } : undefined
  }

  private withoutComments(line: string): string {
    if (this.format === 'asciidoc') return /^\/\/(?!\/\/)/.test(line) ? '' : line
    if (this.format === 'rst') {
      // A comment continues over the indented lines after it.
      this.inComment = /^\.\.($| (?![\w-]+::))/.test(line) || (this.inComment && /^(\s|$)/.test(line))
      return this.inComment ? '' : line
    }
    let [seen, from, inCode] = ['', 0, false]
    for (const { 0: mark, index } of line.matchAll(/<!--|-->|`+/g)) {
      if (this.inComment) {
        if (mark === '-->') [this.inComment, from] = [false, index + mark.length]
      } else if (mark.startsWith('`')) inCode = !inCode
      else if (mark === '<!--' && !inCode) [this.inComment, seen] = [true, seen + line.slice(from, index)]
    }
    return this.inComment ? seen : seen + line.slice(from)
  }

  /** Parses `## Title`, `== Title`, `**1.4.0**` or `<h2>Title</h2>`. */
  private markedHeading(line: string): { level: number; title: string } | undefined {
    if (this.format === 'rst') return undefined
    const [, marks, title = ''] = /^ {0,3}(#{1,6}(?=\s|\[|v?\d+\.\d)|={1,6}(?=\s))(.*)$/.exec(line) ?? []
    if (marks) return { level: marks.length, title }
    if (BOLD_VERSION.test(line)) return { level: 2, title: line }
    const [, digit, content = ''] = /^ {0,3}<h([1-6])\b[^>]*>(.*)$/i.exec(line) ?? []
    return digit ? { level: Number(digit), title: content } : undefined
  }

  private underlinedHeading(title: string): { level: number; title: string } | undefined {
    const [above = '', below = ''] = [this.lines[this.index - 1], this.lines[this.index + 1]]
    const mark = RULE.exec(below)?.[1]
    if (!mark || LIST_ITEM.test(title)) return undefined
    const hasOverline = above === below
    if (/^\s/.test(title) && !hasOverline) return undefined
    // Only = and - underline a Markdown heading. A line of backticks or tildes opens a code block.
    if (this.format === 'markdown' && !'=-'.includes(mark)) return undefined
    if (this.format === 'plain' && mark === '`') return undefined
    if (this.format === 'asciidoc' && (/^[[.]|:$/.test(title) || Math.abs(title.length - below.length) > 1))
      return undefined
    this.index++
    if (this.format === 'markdown') return { level: mark === '=' ? 1 : 2, title }
    const style = hasOverline ? mark + mark : mark
    if (!this.styles.includes(style)) this.styles.push(style)
    return { level: this.styles.indexOf(style) + 1, title }
  }
}

const hasWords = (line: string): boolean => /[\p{L}\p{N}]/u.test(line)
