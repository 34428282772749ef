import { unsupported } from './errors.js'
import type { Folding } from './tree.js'

/** This limit is far above any real pattern, and far below the depth that would overflow the stack. */
const MAX_DEPTH = 100

interface Character {
  text: string
  position: number
}

/** A cursor over a pattern, which also tracks the active flags. At the end of the pattern it returns ''. */
export class Reader {
  private readonly characters: Character[]
  private readonly endPosition: number
  private index = 0
  private depth = 0

  /** `flags` holds the letters of `(?…)` that are on. */
  constructor(
    pattern: string,
    public flags: ReadonlySet<string>,
    readonly knowsPosixClasses = false,
  ) {
    const characters = [...pattern]
    this.characters = resolveQuotes(characters)
    this.endPosition = characters.length + 1
  }

  get position(): number {
    return this.characters[this.index]?.position ?? this.endPosition
  }

  get folding(): Folding {
    if (!this.flags.has('i')) return 'none'
    return this.flags.has('u') ? 'unicode' : 'ascii'
  }

  /** Returns the next significant character. Under `(?x)`, Java skips blanks and comments almost everywhere. */
  peek(): string {
    while (this.flags.has('x') && /[ \t-\r#]/.test(this.peekRaw())) {
      if (this.takeRaw() === '#') this.skipComment()
    }
    return this.peekRaw()
  }

  take(): string {
    this.peek()
    return this.takeRaw()
  }

  accept(text: string): boolean {
    const found = this.peek() === text
    if (found) this.index++
    return found
  }

  /** Takes up to `limit` characters, as long as each is one of `allowed`. */
  takeWhile(allowed: RegExp, limit = Infinity): string {
    let taken = ''
    while (taken.length < limit && allowed.test(this.peek())) taken += this.takeRaw()
    return taken
  }

  peekRaw(ahead = 0): string {
    return this.characters[this.index + ahead]?.text ?? ''
  }

  takeRaw(): string {
    return this.characters[this.index++]?.text ?? ''
  }

  /** Runs `read`, and rewinds the cursor if `read` returns undefined. */
  tryRead<T>(read: () => T | undefined): T | undefined {
    const start = this.index
    const result = read()
    if (result === undefined) this.index = start
    return result
  }

  nested<T>(position: number, read: () => T): T {
    if (++this.depth > MAX_DEPTH)
      throw unsupported(position, `what is nested more than ${MAX_DEPTH} levels deep`)
    const result = read()
    this.depth--
    return result
  }

  hasSupplementaryAhead(): boolean {
    return this.characters.some(({ text }, index) => index >= this.index && text.length > 1)
  }

  private skipComment(): void {
    const ends = this.flags.has('d') ? '\0\n' : '\0\n\r\x85\u2028\u2029'
    while (this.peekRaw() !== '' && !ends.includes(this.peekRaw())) this.index++
  }
}

/** Java turns `\Q…\E` into single escapes before it parses, so quotes work in classes and comments too. */
function resolveQuotes(pattern: string[]): Character[] {
  const resolved: Character[] = []
  let quoteStart: number | undefined
  for (let index = 0; index < pattern.length; index++) {
    const position = index + 1
    const character = pattern[index] ?? ''
    const escape = character === '\\' ? pattern[index + 1] : undefined
    let texts = [character]
    if (escape === (quoteStart === undefined ? 'Q' : 'E')) {
      quoteStart = escape === 'Q' ? index + 2 : undefined
      texts = []
      index++
    } else if (quoteStart !== undefined) {
      texts = quoted(character, index === quoteStart)
    } else if (escape !== undefined) {
      texts.push(escape)
      index++
    }
    resolved.push(...texts.map((text) => ({ text, position })))
  }
  return resolved
}

function quoted(character: string, first: boolean): string[] {
  // A leading digit must not become part of an escape just before the quote.
  if (first && /\d/.test(character)) return [...'\\x3', character]
  return character > '\x7f' || /[\dA-Za-z]/.test(character) ? [character] : ['\\', character]
}
