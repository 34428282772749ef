import { type GateError, toGateError } from '../support/errors.js'
import type { WaitedVerdict } from './context.js'
import { cutOff } from './cut-off.js'
import type { Frame } from './frame.js'
import { type Explanation, resultOf, type Verdict } from './explanation.js'
import { type Observation, type Probe, type Timing, waitUntil } from './waiting.js'

interface Look extends Observation {
  trace: Explanation[]
  because: string
  error?: GateError
}

/** A wait inside a source. As in Ant, only a mistake ends it early: builds use `<waitfor>` to pause, too. */
export async function waitForCondition(
  evaluate: (frame: Frame) => Promise<Verdict>,
  frame: Frame,
  timing: Timing,
): Promise<WaitedVerdict> {
  const probe: Probe<Look> = (scope) => {
    // The first attempt is on show while it runs, in case an outer wait cuts it off.
    const trace = frame.trace.length === 0 ? frame.trace : []
    return {
      done: evaluate({ ...frame, scope, trace }).then(
        ({ holds, because }): Look => ({ result: resultOf(holds), final: false, trace, because }),
        (thrown): Look => {
          const error = toGateError(thrown)
          return { result: 'error', final: !error.retry, trace, because: error.message, error }
        },
      ),
      soFar: () => ({ result: 'false', final: false, ...cutOff(trace) }),
    }
  }
  const show = ({ trace }: Look): void => void frame.trace.splice(0, Infinity, ...trace)
  const { last, attempts, elapsedMs } = await waitUntil(probe, {
    ...timing,
    signal: frame.scope.signal,
    onAttempt(look, attempts) {
      show(look)
      frame.project.progress(look.because, attempts)
    },
  })
  frame.scope.signal.throwIfAborted()
  show(last)
  if (last.error) throw last.error
  return {
    holds: last.result === 'true',
    reason: '',
    because: last.because,
    final: false,
    attempts,
    elapsedMs,
  }
}
