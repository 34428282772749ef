// The action's post step. After a failure or a cancellation, it shows the start command's state and last lines.
import * as core from '@actions/core'
import { Session } from '../gate/session.js'
import { reportRoot } from '../gate/settings.js'
import { lastLinesOf } from '../gate/start/log.js'
import { showEvidence } from '../report/evidence.js'
import { excerptLines } from '../report/log.js'
import { stdout } from '../shell/output.js'
import { isTreeRunning } from '../support/process-tree.js'
import { readOptions } from './inputs.js'
import { savedStart } from './start-state.js'

export async function runPost(): Promise<void> {
  const { pid, log, ending } = savedStart()
  // The post step gets the main step's inputs and environment. Running a trivial gate with them registers the secrets
  // that must be redacted.
  const { properties, propertiesFile, workingDirectory, token } = readOptions()
  const session = new Session({ line: () => undefined }, reportRoot())
  await session.run('true', { properties, propertiesFile, workingDirectory, token })

  const isRunning = isTreeRunning(pid, process.platform)
  const state = isRunning ? 'is still running' : (ending ?? 'is no longer running')
  const evidence = showEvidence([lastLinesOf(log, state)], session.log)
  stdout.open()
  stdout.writeLines(excerptLines({ message: state, evidence }, false))
  if (!isRunning && !ending)
    core.warning('the start command died or ended after its step; the post step shows its last lines')
}
