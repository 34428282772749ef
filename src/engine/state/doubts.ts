import type { Doubt } from '../model/doubt.js'

/** A test of each item of a long list could otherwise note one for every item. */
const MOST_DOUBTS = 20

const isSame = (a: Doubt, b: Doubt): boolean => a.message === b.message && a.at.offset === b.at.offset

/** The doubts of the statement or expression under way. Each condition takes those noted while it ran. */
export class Doubts {
  private readonly noted: Doubt[] = []

  get mark(): number {
    return this.noted.length
  }

  note(...doubts: readonly Doubt[]): void {
    this.noted.push(...doubts)
  }

  /** The distinct ones since `mark`. */
  since(mark: number): Doubt[] {
    const distinct: Doubt[] = []
    for (const doubt of this.noted.slice(mark)) {
      if (distinct.length < MOST_DOUBTS && !distinct.some((each) => isSame(each, doubt))) distinct.push(doubt)
    }
    return distinct
  }

  /** As `since`, and forgets them. */
  takeSince(mark: number): Doubt[] {
    const taken = this.since(mark)
    this.noted.splice(mark)
    return taken
  }
}
