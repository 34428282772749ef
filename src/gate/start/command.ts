import { type ChildProcess, spawn } from 'node:child_process'
import { once } from 'node:events'
import fs from 'node:fs'
import type { Run } from '../../engine/declaring/project.js'
import { codeOf, type Evidence, GateError, messageOf } from '../../support/errors.js'
import { endTree, endWithThisProcess } from '../../support/process-tree.js'
import { environmentOf, launchOf } from './launch.js'
import { lastLinesOf, removeLog } from './log.js'

/** How long the command has to shut down before it is killed. */
const STOP_GRACE_MS = 5000

/** The command of the input `start`. It writes to a file, so that it does not keep this process's streams open. */
export class StartCommand {
  readonly pid: number
  readonly ended: Promise<unknown>
  private readonly release?: () => void
  private stopped?: Promise<void>

  private constructor(
    private readonly child: ChildProcess,
    readonly log: string,
    outlivesProcess: boolean,
  ) {
    this.pid = child.pid as number
    this.ended = new Promise((resolve) => child.once('exit', resolve))
    child.unref()
    if (!outlivesProcess) this.release = endWithThisProcess(child)
  }

  static async start(command: string, log: string, run: Run, isAction: boolean): Promise<StartCommand> {
    const env = environmentOf(run.env, isAction)
    const [file, args] = launchOf(command, { platform: run.platform, basedir: run.workingDirectory, env })
    try {
      const output = fs.openSync(log, 'w')
      const child = spawn(file, args, {
        cwd: run.workingDirectory,
        env,
        detached: true,
        stdio: ['ignore', output, output],
        windowsHide: true,
      })
      fs.closeSync(output)
      await once(child, 'spawn')
      return new StartCommand(child, log, isAction)
    } catch (error) {
      const cause = codeOf(error) === 'ERR_INVALID_ARG_VALUE' ? 'it holds a NUL character' : messageOf(error)
      throw new GateError(`the start command cannot be run: ${cause}`)
    }
  }

  get isRunning(): boolean {
    return (this.child.exitCode ?? this.child.signalCode) === null
  }

  /** An exit with status 0 is not a failure, because `docker compose up -d` exits that way. */
  get hasFailed(): boolean {
    return Boolean(this.child.exitCode ?? this.child.signalCode)
  }

  /** Returns `is still running`, or a phrase that says how the command ended. */
  get state(): string {
    const { exitCode, signalCode } = this.child
    if (signalCode) return `was ended by ${signalCode}`
    return exitCode === null ? 'is still running' : `ended with status ${exitCode}`
  }

  lastLines(): Evidence {
    return lastLinesOf(this.log, this.state)
  }

  /** Stops the command and its children, and removes the log. */
  stop(): Promise<void> {
    return (this.stopped ??= endTree(this.child, STOP_GRACE_MS).then(async () => {
      this.release?.()
      await removeLog(this.log)
    }))
  }
}
