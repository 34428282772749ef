import type { Context } from '../../engine/declaring/context.js'
import { type Verdict, verdict } from '../../engine/model/explanation.js'
import type { Project } from '../../engine/declaring/project.js'
import { formatDuration } from '../../support/duration.js'
import { findProgram, runProgram } from '../../support/program.js'
import { withTimeLimit } from '../../support/time-limit.js'
import { pingCommand, readPing } from '../../net/ping.js'
import { COSTLY_PACE, probe, Unreachable } from '../../net/probe.js'
import { addressesOf, connect } from '../../net/transport/connect.js'
import { REFUSED } from '../../net/transport/failure.js'

const ECHO_PORT = 7
const LONGEST_PING_SECONDS = 86_400
/** The time that ping takes to start on a busy machine must not count against the host. */
const START_UP_MS = 1000

async function ping(
  address: string,
  seconds: number,
  project: Project,
  signal: AbortSignal,
): Promise<boolean | undefined> {
  const { platform, basedir } = project
  const scope = { platform, basedir, env: { ...project.run.env, LC_ALL: 'C' } }
  const { program, args } = pingCommand(address, Math.min(seconds, LONGEST_PING_SECONDS), platform)
  const file = findProgram(program, scope)
  if (!file) return undefined
  const { status, stdout } = await runProgram(file, args, { ...scope, signal })
  return readPing({ status, stdout: stdout.toString() }, address, platform)
}

/** As in Java, a refusal proves that the host is there. */
async function tryEchoPort(host: string, signal: AbortSignal): Promise<Verdict> {
  try {
    const socket = await connect({ host, port: ECHO_PORT }, signal)
    socket.destroy()
  } catch (error) {
    if (!(error instanceof Unreachable && error.message === REFUSED)) throw error
  }
  return verdict(true, `answers on TCP port ${ECHO_PORT}, which was tried as ping cannot be used`)
}

export function checkReachable(host: string, timeout: number, context: Context): Promise<Verdict> {
  const seconds = Math.max(timeout, 1)
  context.pace(COSTLY_PACE)
  return probe({ shown: host, host, ownLimitMs: timeout * 1000 }, context, async (attempt) => {
    const [address = host] = await addressesOf(host)
    const found = await withTimeLimit(seconds * 1000 + START_UP_MS, attempt, async (signal) => {
      const answered = await ping(address, seconds, context.project, signal)
      if (answered === undefined) return tryEchoPort(address, signal)
      return verdict(answered, answered ? 'answers a ping' : 'does not answer a ping')
    })
    return found ?? verdict(false, `gave no answer within ${formatDuration(seconds * 1000)}`)
  })
}
