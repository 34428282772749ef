import { foldCharacter } from './case-folding.js'
import { type CharSet, codeOf, complement, EVERYTHING, setOf } from './char-set.js'
import { invalid, unsupported } from './errors.js'
import { readEscape } from './escapes.js'
import { adaptLookBehind } from './look-behind.js'
import { readClass } from './parse-class.js'
import { readQuantifier } from './parse-quantifier.js'
import { Reader } from './reader.js'
import { type TextLimit, textLimit } from './text-limits.js'
import type { Anchor, Look, RegexNode } from './tree.js'

export interface ParsedPattern {
  root: RegexNode
  limits: TextLimit[]
}

/** Parses Java's syntax. `flags` holds the letters of `(?…)` that are on at the start. */
export function parsePattern(pattern: string, flags: string, posixClasses = false): ParsedPattern {
  return new Parser(new Reader(pattern, new Set(flags), posixClasses)).parse()
}

class Parser {
  private groupCount = 0
  private readonly limits: TextLimit[] = []
  private readonly groupNumbers = new Map<string, number>()

  constructor(private readonly reader: Reader) {}

  parse(): ParsedPattern {
    const root = this.choice()
    if (this.reader.peek() !== '') throw invalid(this.reader.position, 'this ) closes nothing')
    return { root, limits: this.limits }
  }

  private choice(): RegexNode {
    const first = this.sequence()
    const items = [first]
    while (this.reader.accept('|')) items.push(this.sequence())
    return items.length > 1 ? { kind: 'choice', items } : first
  }

  private sequence(): RegexNode {
    const items: RegexNode[] = []
    while (!['', '|', ')'].includes(this.reader.peek())) {
      const atom = this.atom()
      if (atom) items.push(readQuantifier(this.reader, atom))
    }
    return { kind: 'sequence', items }
  }

  /** Undefined for `(?flags)`, which matches nothing and cannot be repeated. */
  private atom(): RegexNode | undefined {
    const { reader } = this
    const { position, flags } = reader
    // Java allows a count with nothing before it, like the second in `a{2}{3}`, and repeats the empty string.
    if (reader.peek() === '{') return { kind: 'sequence', items: [] }
    const character = reader.take()
    switch (character) {
      case '(':
        return reader.nested(position, () => this.parenthesis(position))
      case '[':
        return this.matching(readClass(reader, position))
      case '\\':
        return this.escape(position)
      case '^':
        return flags.has('m') ? this.lineAnchor('line-start') : anchor('start')
      case '$':
        return this.lineAnchor(flags.has('m') ? 'line-end' : 'last-line-end')
      case '.':
        if (flags.has('s')) return { kind: 'set', set: EVERYTHING, dot: true }
        return {
          kind: 'set',
          set: complement(setOf(flags.has('d') ? '\n' : '\n\r\x85\u2028\u2029')),
          dot: true,
        }
      case '*':
      case '+':
      case '?':
        throw invalid(position, `${character} has nothing to repeat (write \\${character} for the character)`)
      default:
        return this.matching(codeOf(character))
    }
  }

  private matching(what: number | CharSet): RegexNode {
    if (what === codeOf('ß') && this.reader.folding === 'unicode')
      this.limits.push(textLimit('sharp-s', this.reader.position - 1))
    return { kind: 'set', set: typeof what === 'number' ? foldCharacter(what, this.reader.folding) : what }
  }

  private lineAnchor(name: 'line-start' | 'line-end' | 'last-line-end'): RegexNode {
    return anchor(this.reader.flags.has('d') ? `unix-${name}` : name)
  }

  private escape(position: number): RegexNode {
    const { reader } = this
    if (!/[1-9kAzZGbBRX]/.test(reader.peekRaw())) return this.matching(readEscape(reader, position))
    const letter = reader.takeRaw()
    const words = reader.flags.has('U') ? 'unicode-' : ''
    switch (letter) {
      case 'A':
        return anchor('start')
      case 'z':
        return anchor('end')
      case 'Z':
        return this.lineAnchor('last-line-end')
      case 'G':
        return anchor('previous-match')
      case 'b':
        if (reader.peek() === '{' && reader.peekRaw(1) === 'g') throw unsupported(position, '\\b{g}')
        return anchor(`${words}boundary`)
      case 'B':
        return anchor(`${words}non-boundary`)
      case 'R':
        return { kind: 'line-break' }
      case 'X':
        this.limits.push(textLimit('grapheme', position))
        return { kind: 'grapheme' }
      default: {
        const number = letter === 'k' ? this.namedGroup(position) : this.numberedGroup(letter)
        if (reader.folding !== 'none') this.limits.push(textLimit('caseless-reference', position))
        if (reader.folding === 'unicode') this.limits.push(textLimit('folded-reference', position))
        return { kind: 'reference', number, folding: reader.folding, position }
      }
    }
  }

  /** Further digits belong to the number only while a group of that number has been opened. */
  private numberedGroup(firstDigit: string): number {
    let digits = firstDigit
    while (/\d/.test(this.reader.peek()) && Number(digits + this.reader.peek()) <= this.groupCount) {
      digits += this.reader.take()
    }
    return Number(digits)
  }

  private namedGroup(position: number): number {
    if (!this.reader.accept('<')) throw invalid(position, '\\k needs a <name> after it')
    const number = this.groupNumbers.get(this.groupName(position))
    if (number === undefined) throw invalid(position, 'no group of that name comes before this \\k')
    return number
  }

  private groupName(position: number): string {
    const name = this.reader.takeWhile(/[\dA-Za-z]/)
    if (/^[A-Za-z]/.test(name) && this.reader.accept('>')) return name
    throw invalid(position, 'a group name is a letter, then letters or digits, then >')
  }

  private parenthesis(position: number): RegexNode | undefined {
    const { reader } = this
    if (!reader.accept('?')) return this.group(position)
    if (!/[=!><]/.test(reader.peekRaw())) return this.flagGroup(position)
    const mark = reader.takeRaw()
    if (mark === '>') return { kind: 'atomic', body: this.body(position), position }
    if (mark !== '<') return this.look(position, false, mark === '!')
    if (/[=!]/.test(reader.peek())) return this.lookBehind(position, reader.take() === '!')
    const name = this.groupName(position)
    if (this.groupNumbers.has(name)) throw invalid(position, 'another group already has this name')
    this.groupNumbers.set(name, this.groupCount + 1)
    return this.group(position)
  }

  private group(position: number): RegexNode {
    const number = ++this.groupCount
    return { kind: 'group', number, body: this.body(position), position }
  }

  private look(position: number, behind: boolean, negated: boolean): Look {
    return { kind: 'look', behind, negated, body: this.body(position), position }
  }

  private lookBehind(position: number, negated: boolean): RegexNode {
    const countsUnits = !this.reader.hasSupplementaryAhead()
    const { look, onlyBasicPlane } = adaptLookBehind(this.look(position, true, negated), countsUnits)
    if (onlyBasicPlane) this.limits.push(textLimit('look-behind', position))
    return look
  }

  private flagGroup(position: number): RegexNode | undefined {
    const { reader } = this
    const outer = reader.flags
    this.switchFlags(true, position)
    if (reader.accept('-')) this.switchFlags(false, position)
    if (reader.accept(')')) return undefined
    if (!reader.accept(':'))
      throw invalid(position, '(? starts no kind of group and no flags that Java knows')
    return this.body(position, outer)
  }

  private switchFlags(on: boolean, position: number): void {
    while (/[idmsuxUc]/.test(this.reader.peek())) {
      const letter = this.reader.take()
      if (letter === 'c' && on) throw unsupported(position, 'canonical equivalence, (?c),')
      const flags = new Set(this.reader.flags)
      for (const flag of letter === 'U' ? 'Uu' : letter) {
        if (on) flags.add(flag)
        else flags.delete(flag)
      }
      this.reader.flags = flags
    }
  }

  /** Parses the rest of a group. Flags that were changed inside the group are restored at its end. */
  private body(position: number, outerFlags = this.reader.flags): RegexNode {
    const body = this.choice()
    if (!this.reader.accept(')')) throw invalid(position, 'this ( is never closed')
    this.reader.flags = outerFlags
    return body
  }
}

function anchor(name: Anchor): RegexNode {
  return { kind: 'anchor', anchor: name }
}
