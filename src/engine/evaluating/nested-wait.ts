import { type GateError, toGateError } from '../../support/errors.js'
import type { WaitedVerdict } from '../declaring/context.js'
import { explainInterrupted } from './interrupted.js'
import type { Frame } from './frame.js'
import { type Explanation, resultOf, type FullVerdict } from '../model/explanation.js'
import { type AttemptResult, type Probe, type Timing, waitUntil } from '../waiting/waiting.js'
import type { Doubt } from '../model/doubt.js'

interface NestedAttempt extends AttemptResult {
  trace: Explanation[]
  because: string
  error?: GateError
  holds?: boolean
  doubts?: Doubt[]
}

/**
 * Runs a wait inside a source. As in Ant, only an error ends the wait early, because builds also use `<waitfor>` to
 * pause.
 */
export async function waitForCondition(
  evaluate: (frame: Frame) => Promise<FullVerdict>,
  frame: Frame,
  timing: Timing,
): Promise<WaitedVerdict> {
  const { doubts } = frame.project
  const { mark } = doubts
  const probe: Probe<NestedAttempt> = (scope) => {
    // The first attempt writes directly to the trace, so that it is visible if an outer wait interrupts it.
    const trace = frame.trace.length === 0 ? frame.trace : []
    doubts.takeSince(mark)
    return {
      done: evaluate({ ...frame, scope, trace }).then(
        ({ holds, because, doubts }): NestedAttempt => {
          // Under strict, a pass with a doubt does not end the wait. The check raises the doubt of the last attempt.
          const isInDoubt = frame.project.run.strict && holds && doubts.length > 0
          return {
            result: isInDoubt ? 'error' : resultOf(holds),
            final: false,
            trace,
            because,
            doubts,
            holds,
          }
        },
        (thrown): NestedAttempt => {
          const error = toGateError(thrown)
          return { result: 'error', final: !error.retry, trace, because: error.message, error }
        },
      ),
      soFar: () => ({ result: 'false', final: false, ...explainInterrupted(trace) }),
    }
  }
  const show = ({ trace }: NestedAttempt): void => void frame.trace.splice(0, Infinity, ...trace)
  const { last, attempts, elapsedMs } = await waitUntil(probe, {
    ...(frame.project.group.isReadOnly ? {} : timing),
    signal: frame.scope.signal,
    onAttempt(attempt, attempts) {
      show(attempt)
      frame.project.progress(attempt.because, attempts)
    },
  })
  frame.scope.signal.throwIfAborted()
  show(last)
  if (last.error) throw last.error
  doubts.takeSince(mark)
  doubts.note(...(last.doubts ?? []))
  return {
    holds: last.holds ?? false,
    doubts: last.doubts ?? [],
    reason: '',
    because: last.because,
    final: false,
    attempts,
    elapsedMs,
  }
}
