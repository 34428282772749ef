// The state that the main step saves for its post step.
import * as core from '@actions/core'
import type { StartCommand } from '../gate/start/command.js'
import { saveState } from './runner-files.js'

export interface StartState {
  pid: number
  log: string
  /** How the command ended, if it did so during the step. */
  ending?: string
}

/** dist/post.js exits without loading the bundle if no state was saved under this name. */
const NAME = 'start'

export function saveStart({ pid, log, isRunning, state }: StartCommand): void {
  const saved: StartState = { pid, log, ending: isRunning ? undefined : state }
  if (process.env.GITHUB_STATE) saveState(NAME, JSON.stringify(saved))
}

export const savedStart = (): StartState => JSON.parse(core.getState(NAME)) as StartState
