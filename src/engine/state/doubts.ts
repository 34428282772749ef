import type { Doubt } from '../model/doubt.js'

/** Without this limit, a test over a long list could record a doubt for every item. */
const MAX_DOUBTS = 20

const isSame = (a: Doubt, b: Doubt): boolean => a.message === b.message && a.at.offset === b.at.offset

/**
 * The doubts of the current statement or expression. Each condition takes the doubts that were recorded while it
 * ran.
 */
export class Doubts {
  private readonly noted: Doubt[] = []

  get mark(): number {
    return this.noted.length
  }

  note(...doubts: readonly Doubt[]): void {
    this.noted.push(...doubts)
  }

  /** Returns the distinct doubts that were recorded since `mark`. */
  since(mark: number): Doubt[] {
    const distinct: Doubt[] = []
    for (const doubt of this.noted.slice(mark)) {
      if (distinct.length < MAX_DOUBTS && !distinct.some((each) => isSame(each, doubt))) distinct.push(doubt)
    }
    return distinct
  }

  /** Returns the same as `since`, and removes those doubts. */
  takeSince(mark: number): Doubt[] {
    const taken = this.since(mark)
    this.noted.splice(mark)
    return taken
  }
}
