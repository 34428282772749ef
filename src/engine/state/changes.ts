/**
 * Counts how often one attempt reads something that may change. If an evaluation leaves the count unchanged,
 * another attempt would give the same result, so waiting is pointless.
 */
export class Changes {
  count = 0
  /** An earlier statement read something that may change, so a property that is unset now may be set next time. */
  propertiesMayDiffer = false
  private statementStart = 0

  note(): void {
    this.count++
  }

  /** Call this between statements. A bare condition sets nothing, so its reads do not affect properties. */
  closeStatement(maySetProperties = true): void {
    if (maySetProperties) this.propertiesMayDiffer = this.newValuesMayDiffer
    this.statementStart = this.count
  }

  /** Whether a property that is set right now might get another value next time. */
  get newValuesMayDiffer(): boolean {
    return this.propertiesMayDiffer || this.count !== this.statementStart
  }
}
