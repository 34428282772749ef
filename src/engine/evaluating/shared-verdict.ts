import { GateError } from '../../support/errors.js'
import { unlessAborted } from '../../support/timers.js'
import type { Binding, CheckReader } from '../state/bindings.js'
import type { Attempt } from './attempt.js'

/** The verdict of a check, for the entries that name it. They wait until there is one. */
export class SharedVerdict implements CheckReader {
  private latest?: { attempt: Attempt; isLast: boolean }
  private announce = (): void => undefined
  private announced = this.next()

  constructor(private readonly name: string) {}

  set(attempt: Attempt, isLast: boolean): void {
    this.latest = { attempt, isLast }
    this.announce()
  }

  /** The check is asked again, so they wait again. */
  withdraw(): void {
    if (this.latest) this.announced = this.next()
    this.latest = undefined
  }

  async read(signal: AbortSignal): Promise<Binding> {
    while (!this.latest) await unlessAborted(this.announced, signal)
    const { attempt, isLast } = this.latest
    if (attempt.result === 'error')
      throw Object.assign(new GateError(`needs the check ${this.name}, which is an error`), {
        retry: !isLast,
      })
    // A true check has raised its doubts itself. Those of a false one count where `not` makes it a pass.
    const doubts =
      attempt.result === 'true' ? [] : attempt.checks.flatMap((each) => each.explanation?.doubts ?? [])
    return { value: attempt.result === 'true', written: 'condition', mayDiffer: !isLast, doubts }
  }

  private next(): Promise<void> {
    return new Promise((resolve) => (this.announce = resolve))
  }
}
