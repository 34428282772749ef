import type { Context } from '../../engine/declaring/context.js'
import { GateError, NotYet } from '../../support/errors.js'
import { showPath } from '../../support/paths.js'
import { findProgram, runProgram } from '../../support/program.js'

export type Owner = 'user' | 'group'

/** Linux has GNU's or BusyBox's `stat`, and other systems have BSD's, which takes other flags. */
function statArguments(owner: Owner, follow: boolean, platform: NodeJS.Platform): string[] {
  const format = platform === 'linux' ? { user: '-c%U', group: '-c%G' } : { user: '-f%Su', group: '-f%Sg' }
  return [...(follow ? ['-L'] : []), format[owner]]
}

/**
 * Returns the name of a file's user or group, or undefined if the ID has none. Node has no API for this, so
 * it runs `stat`.
 */
export async function ownerName(
  path: string,
  owner: Owner,
  follow: boolean,
  { project, signal }: Context,
): Promise<string | undefined> {
  const { platform, basedir } = project
  // The system's own stat is preferred, because GNU's may be on the PATH of a Mac.
  const scope = { platform, basedir, env: project.run.env }
  const stat = findProgram('/usr/bin/stat', scope) ?? findProgram('stat', scope)
  if (!stat)
    throw new GateError(`the name of a ${owner} is looked up with the program stat; install coreutils`)
  const { status, stdout } = await runProgram(stat, [...statArguments(owner, follow, platform), path], {
    ...scope,
    signal,
  })
  if (status !== 0) throw new NotYet(`stat could not tell the ${owner} of ${showPath(project, path)}`)
  const name = stdout.toString().trim()
  return name === 'UNKNOWN' ? undefined : name
}
