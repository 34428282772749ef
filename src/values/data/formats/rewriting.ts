import { Numeral, type Value } from '../../../engine/model/value.js'
import type { MemoryBudget } from './memory-budget.js'
import { STEP_LENGTH, type Steps } from './parsing.js'

/** The prefix of a string that replaces a number. The prefix is random, so that no file contains it. */
const MARK = `#${Math.random().toString(36).slice(2, 10)}#`
const EDIT_BYTES = 200

/**
 * Edits a text before it is parsed. The JSON and TOML parsers would turn 3.10 into 3.1, so such numbers become
 * strings.
 */
export class Rewriting {
  private readonly pieces: string[] = []
  private copied = 0

  constructor(
    private readonly text: string,
    private readonly budget: MemoryBudget,
  ) {}

  get isChanged(): boolean {
    return this.copied > 0
  }

  replace(start: number, end: number, replacement: string): void {
    this.budget.spend(EDIT_BYTES + (this.isChanged ? 0 : this.text.length))
    this.pieces.push(this.text.slice(this.copied, start), replacement)
    this.copied = end
  }

  /** Replaces the number at `start` with a marked string. An invalid number is left for the parser to reject. */
  markNumber(start: number, written: string, grammar: RegExp): void {
    if (String(Number(written)) !== written && grammar.test(written))
      this.replace(start, start + written.length, ` "${MARK}${written}"`)
  }

  result(): string {
    return this.isChanged ? [...this.pieces.splice(0), this.text.slice(this.copied)].join('') : this.text
  }
}

/** Turns, in place, marked strings back into numbers, and dates into their text. */
export function* restoreValues(parsed: unknown): Steps {
  const top = [parsed]
  const pending: object[] = [top]
  let count = 0
  for (let owner; (owner = pending.pop() as Record<string | number, unknown> | undefined);) {
    for (const key of Array.isArray(owner) ? owner.keys() : Object.keys(owner)) {
      const value = owner[key]
      if (typeof value === 'string' && value.startsWith(MARK)) {
        const text = value.slice(MARK.length)
        owner[key] = new Numeral(text, Number(text.replaceAll('_', '').replace('inf', 'Infinity')))
      } else if (value instanceof Date) owner[key] = value.toISOString()
      else if (typeof value === 'object' && value !== null) pending.push(value)
      if (++count % STEP_LENGTH === 0) yield
    }
  }
  return top[0] as Value
}

/** The offset after the `closer` of a string whose content begins at `from`, in which a backslash escapes. */
export function endOfString(text: string, from: number, closer = '"'): number {
  for (let at = text.indexOf(closer, from); at >= 0; at = text.indexOf(closer, at + 1)) {
    let before = at
    while (text[before - 1] === '\\') before--
    if ((at - before) % 2 === 0) return at + closer.length
  }
  return text.length
}

/** The offset after the next `closer`, or the text's length if there is none. */
export function offsetAfter(text: string, from: number, closer: string): number {
  const at = text.indexOf(closer, from)
  return at < 0 ? text.length : at + closer.length
}
