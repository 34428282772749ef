import { GateError } from '../../support/errors.js'
import { unlessAborted } from '../../support/timers.js'
import type { Binding, CheckReader } from '../state/bindings.js'
import type { Attempt } from './attempt.js'

/** Publishes a check's result to the entries that refer to the check. They wait until there is a result. */
export class SharedVerdict implements CheckReader {
  private latest?: { attempt: Attempt; isLast: boolean }
  private notify = (): void => undefined
  private published = this.next()

  constructor(private readonly name: string) {}

  set(attempt: Attempt, isLast: boolean): void {
    this.latest = { attempt, isLast }
    this.notify()
  }

  /** Clears the result before the check is attempted again, so that readers wait for the new result. */
  reset(): void {
    if (this.latest) this.published = this.next()
    this.latest = undefined
  }

  async read(signal: AbortSignal): Promise<Binding> {
    while (!this.latest) await unlessAborted(this.published, signal)
    const { attempt, isLast } = this.latest
    if (attempt.result === 'error')
      throw Object.assign(new GateError(`needs the check ${this.name}, which is an error`), {
        retry: !isLast,
      })
    // A true check has already raised its doubts. The doubts of a false check matter if `not` turns it into a pass.
    const doubts =
      attempt.result === 'true' ? [] : attempt.checks.flatMap((each) => each.explanation?.doubts ?? [])
    return { value: attempt.result === 'true', form: 'condition', mayDiffer: !isLast, doubts }
  }

  private next(): Promise<void> {
    return new Promise((resolve) => (this.notify = resolve))
  }
}
