import { GateError, messageOf, toGateError } from '../support/errors.js'
import { ownProcess } from '../support/own-process.js'
import { catchUpOnEvents } from '../support/timers.js'
import { stderr, stdout } from './output.js'

export const SIGNALS = ['SIGHUP', 'SIGINT', 'SIGTERM'] as const

export interface ProcessWatch {
  /** Aborts on anything that would otherwise end the process, such as a signal or a plugin's uncaught exception. */
  signal: AbortSignal
  /** The signal that arrived, if one did. */
  received?: (typeof SIGNALS)[number]
  /** Call this last before acting on a pass. It delivers pending events, and throws if `signal` has aborted. */
  confirm(): Promise<void>
}

export interface EntryPoint {
  /** The exit status if `main` does not return one. */
  failureStatus: number
  main(watch: ProcessWatch): Promise<number>
  /** Reports why `main` did not return. It may run during process exit, so it must be synchronous. */
  reportFailure(error: GateError): void
}

const flush = (): Promise<unknown> => Promise.all([stdout.flush(), stderr.flush()])

/** Installs the process's handlers, runs `main` and exits. Any exit before `main` returns is a failure. */
export async function runEntryPoint(entryPoint: EntryPoint): Promise<never> {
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
    status = entryPoint.failureStatus
    try {
      entryPoint.reportFailure(toGateError(error))
    } catch {
      // Reporting failed too, so only the exit status can signal the failure.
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
    status = await entryPoint.main(watch)
  } catch (error) {
    fail(error)
  }
  for (const name of SIGNALS) process.off(name, onSignal)
  await flush()
  // The listener is added again, so that it runs after any plugin's listener that sets the exit status.
  process.on('exit', onExit)
  try {
    return exit(status)
  } finally {
    // This is reached only if an exit listener threw. A second call runs no listeners.
    exit(status)
  }
}
