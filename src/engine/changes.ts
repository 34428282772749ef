/**
 * Counts the looks that one attempt takes at things that may change. Where the count stands still
 * across an evaluation, another attempt would find the same, and waiting is pointless.
 */
export class Changes {
  count = 0
  /** A statement has taken such a look, so any property that is set from now on may differ next time. */
  private earlierStatement = false
  private statementStart = 0

  note(): void {
    this.count++
  }

  beginStatement(): void {
    this.earlierStatement = this.propertiesMayDiffer
    this.statementStart = this.count
  }

  /** A bare condition sets nothing, so its looks do not affect later properties. */
  endBareCondition(): void {
    this.statementStart = this.count
  }

  get propertiesMayDiffer(): boolean {
    return this.earlierStatement || this.count !== this.statementStart
  }
}
