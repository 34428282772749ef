import type { Context } from '../engine/declaring/context.js'
import { GateError } from '../support/errors.js'

/** git could not tell. The message is a clause: `git is not installed`. */
export class GitCannotTell extends GateError {}

/** What a command prints, or undefined where it fails. Callers pass no text of users that could be an option. */
export async function runGit(
  args: string[],
  { project, signal }: Context,
  basedir: string,
): Promise<string | undefined> {
  const { findProgram, runProgram } = await import('../support/program.js')
  const env = { ...project.run.env, LC_ALL: 'C', GIT_TERMINAL_PROMPT: '0', GIT_NO_LAZY_FETCH: '1' }
  const scope = { platform: project.platform, basedir, env }
  const program = findProgram('git', scope)
  if (!program) throw new GitCannotTell('git is not installed')
  const { status, stdout, stderr, isCut } = await runProgram(program, args, { ...scope, signal })
  if (isCut) throw new GitCannotTell(`git ${args[0]} prints more than can be held in memory`)
  if (stderr.includes('dubious ownership'))
    throw new GitCannotTell(
      "git distrusts the checkout, which is another user's (see its safe.directory setting)",
    )
  return status === 0 ? stdout.toString() : undefined
}
