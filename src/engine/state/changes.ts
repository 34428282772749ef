/**
 * Counts the looks that one attempt takes at things that may change. Where the count stands still
 * across an evaluation, another attempt would find the same, and waiting is pointless.
 */
export class Changes {
  count = 0
  /** An earlier statement took such a look, so a property that is not set now may be set next time. */
  propertiesMayDiffer = false
  private statementStart = 0

  note(): void {
    this.count++
  }

  /** Call it between statements. A bare condition sets nothing, so its looks do not affect properties. */
  closeStatement(maySetProperties = true): void {
    if (maySetProperties) this.propertiesMayDiffer = this.newValuesMayDiffer
    this.statementStart = this.count
  }

  /** Whether a property that is set right now might get another value next time. */
  get newValuesMayDiffer(): boolean {
    return this.propertiesMayDiffer || this.count !== this.statementStart
  }
}
