import { GateError, messageOf } from '../support/errors.js'
import { ownProcess } from '../support/own-process.js'
import { stderr, stdout } from './output.js'

const SIGNALS = ['SIGINT', 'SIGTERM'] as const

export interface ProcessWatch {
  signal: AbortSignal
  /** The signal that arrived, if one did. */
  received?: (typeof SIGNALS)[number]
  release(): void
}

/** Turns whatever would end the process, from a signal to a plugin's stray exception, into a reported error. */
export function watchProcess(): ProcessWatch {
  ownProcess.isOwned = true
  const controller = new AbortController()
  const stop = (message: string): void => controller.abort(new GateError(message))
  const onSignal = (name: (typeof SIGNALS)[number]): void => {
    watch.received ??= name
    stop(`cancelled by ${name}`)
  }
  const onIdle = (): void => stop('the evaluation waits for something that can never happen')
  const watch: ProcessWatch = {
    signal: controller.signal,
    release() {
      for (const name of SIGNALS) process.off(name, onSignal)
      process.off('beforeExit', onIdle)
    },
  }
  for (const name of SIGNALS) process.on(name, onSignal)
  process.on('beforeExit', onIdle)
  process.on('uncaughtException', (error) => stop(`unexpected failure: ${messageOf(error)}`))
  return watch
}

/** Ends the process once its output is written. A name lookup or a plugin might otherwise keep it alive. */
export async function exit(status: number): Promise<never> {
  process.exitCode = status
  await Promise.all([stdout.flush(), stderr.flush()])
  process.exit(status)
}
