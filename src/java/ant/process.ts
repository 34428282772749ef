import type { Context } from '../../engine/declaring/context.js'
import { formatDuration } from '../../support/duration.js'
import { NoAnswer } from '../../support/errors.js'
import { JVM_TIME_LIMIT_MS } from '../../support/limits.js'
import { type ProgramResult, runProgram } from '../../support/program.js'
import { atTime, now, onAbort } from '../../support/timers.js'

/** A JVM is slow to start, so a wait pauses longer between attempts. */
const JVM_PACE = { shortestMs: 500, longestMs: 5000 }

/** Runs `java` or `ant`. The process is killed at the wait's deadline or, outside a wait, at the JVM timeout. */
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
