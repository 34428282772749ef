import type { Context } from '../../engine/declaring/context.js'
import { formatDuration } from '../../support/duration.js'
import { NoAnswer } from '../../support/errors.js'
import { JVM_TIME_LIMIT_MS } from '../../support/limits.js'
import { type ProgramResult, runProgram } from '../../support/program.js'
import { atTime, now, onAbort } from '../../support/timers.js'

/** A JVM takes long to start, so a wait does not start one after another. */
const JVM_PACE = { shortestMs: 500, longestMs: 5000 }

/** Runs `java` or `ant`. It is killed at the deadline of a wait, or at the time limit where there is none. */
export async function runJvmProgram(
  program: string,
  args: string[],
  context: Context,
): Promise<ProgramResult> {
  const { env, platform, basedir } = context.project.run
  const controller = new AbortController()
  const stopListening = onAbort(context.signal, () => controller.abort(context.signal.reason))
  const cancel = atTime(context.waiting ? Infinity : now() + JVM_TIME_LIMIT_MS, () => {
    const limit = formatDuration(JVM_TIME_LIMIT_MS)
    controller.abort(new NoAnswer(`${program} gave no answer within ${limit}; set wait to give it longer`))
  })
  context.pace(JVM_PACE)
  try {
    return await runProgram(program, args, { env, platform, basedir, signal: controller.signal })
  } finally {
    cancel()
    stopListening()
  }
}
