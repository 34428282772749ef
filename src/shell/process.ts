import { GateError, messageOf, toGateError } from '../support/errors.js'
import { ownProcess } from '../support/own-process.js'
import { catchUpOnEvents } from '../support/timers.js'
import { stderr, stdout } from './output.js'

export const SIGNALS = ['SIGHUP', 'SIGINT', 'SIGTERM'] as const

export interface ProcessWatch {
  /** Aborts at whatever would have ended the process, from a signal to a plugin's stray exception. */
  signal: AbortSignal
  /** The signal that arrived, if one did. */
  received?: (typeof SIGNALS)[number]
  /** The last step before acting on a verdict. It throws if `signal` has aborted, or was about to. */
  confirm(): Promise<void>
}

export interface Shell {
  /** The exit status, unless `main` returns another. */
  failureStatus: number
  main(watch: ProcessWatch): Promise<number>
  /** Tells why `main` did not return. It may run as the process exits, so it must be synchronous. */
  reportFailure(error: GateError): void
}

const flush = (): Promise<unknown> => Promise.all([stdout.flush(), stderr.flush()])

/** Takes the process over, and ends it. It is failing until `main` has returned a status. */
export async function runShell(shell: Shell): Promise<never> {
  ownProcess.isOwned = true
  const exit = process.exit.bind(process)
  const controller = new AbortController()
  let status: number | undefined

  const stop = (message: string): void => controller.abort(new GateError(message))
  const onSignal = (name: (typeof SIGNALS)[number]): void => {
    watch.received ??= name
    stop(`cancelled by ${name}`)
  }
  const watch: ProcessWatch = {
    signal: controller.signal,
    async confirm() {
      await flush()
      await catchUpOnEvents()
      controller.signal.throwIfAborted()
    },
  }
  function fail(error: unknown): void {
    status = shell.failureStatus
    try {
      shell.reportFailure(toGateError(error))
    } catch {
      // The status is all that is left to say it with.
    }
  }
  function onExit(): void {
    if (status === undefined) fail(controller.signal.reason ?? 'the process ended before there was a verdict')
    process.exitCode = status
  }

  for (const name of SIGNALS) process.on(name, onSignal)
  process.on('beforeExit', () => stop('the evaluation waits for something that can never happen'))
  process.on('uncaughtException', (error) => stop(`unexpected failure: ${messageOf(error)}`))
  process.on('exit', onExit)
  process.exit = (code) => {
    stop(`a plugin called process.exit(${code ?? ''})`)
    throw controller.signal.reason
  }

  try {
    status = await shell.main(watch)
  } catch (error) {
    fail(error)
  }
  for (const name of SIGNALS) process.off(name, onSignal)
  await flush()
  // Once more, to come after any listener of a plugin's that sets the status.
  process.on('exit', onExit)
  try {
    return exit(status)
  } finally {
    // A listener has thrown. The second call runs none.
    exit(status)
  }
}
