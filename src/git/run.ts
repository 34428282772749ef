import { existsSync, realpathSync } from 'node:fs'
import path from 'node:path'
import type { Context } from '../engine/declaring/context.js'
import type { Environment } from '../engine/state/environment.js'
import { GateError } from '../support/errors.js'
import { formatMebibytes, MAX_CONTENT_BYTES } from '../support/limits.js'
import type { ProgramResult } from '../support/program.js'

/** The checkout cannot provide the information. The message is a clause, such as `git is not installed`. */
export class GitCannotTell extends GateError {}

/** A handler for `.catch` that returns a GitCannotTell and rethrows any other error. */
export function catchGitCannotTell(error: unknown): GitCannotTell {
  if (error instanceof GitCannotTell) return error
  throw error
}

export interface GitOptions {
  basedir?: string
  input?: string
  env?: Environment
  /** Stops reading the output after this many bytes. */
  cutAt?: number
}

const DISTRUSTED = /(?:dubious ownership in repository at |unsafe repository \()'(.*)'/

function isInWorkspace(folder: string, { GITHUB_ACTIONS, GITHUB_WORKSPACE }: Environment): boolean {
  if (!GITHUB_ACTIONS || !GITHUB_WORKSPACE || !existsSync(GITHUB_WORKSPACE)) return false
  const relative = path.relative(realpathSync(GITHUB_WORKSPACE), folder)
  return !path.isAbsolute(relative) && relative.split(path.sep)[0] !== '..'
}

/** Runs git. Callers must not pass user text that git could parse as an option. */
export async function callGit(
  args: string[],
  { project, signal }: Context,
  { basedir = project.basedir, input, env: given = project.run.env, cutAt }: GitOptions = {},
): Promise<ProgramResult> {
  const { findProgram, runProgram } = await import('../support/program.js')
  const env = { ...given, LC_ALL: 'C', GIT_TERMINAL_PROMPT: '0', GIT_NO_LAZY_FETCH: '1' }
  const scope = { platform: project.platform, basedir, env }
  const program = findProgram('git', scope)
  if (!program) throw new GitCannotTell('git is not installed')
  const options = { ...scope, signal, input, maxBytes: cutAt, stopsWhenCut: true }
  let result = await runProgram(program, args, options)
  const [, distrusted] = DISTRUSTED.exec(result.stderr.toString()) ?? []
  if (distrusted && !isInWorkspace(distrusted, env))
    throw new GitCannotTell(
      "git distrusts the checkout, which is another user's (see its safe.directory setting)",
    )
  // In a container job the runner owns the workspace, but the job runs as root. git trusts a repository given
  // by --git-dir, whereas older versions ignore safe.directory on the command line.
  if (distrusted) {
    const named = [`--git-dir=${distrusted}/.git`, `--work-tree=${distrusted}`]
    result = await runProgram(program, [...named, ...args], options)
  }
  if (result.isCut && cutAt === undefined)
    throw new GitCannotTell(`git's answer is larger than the limit of ${formatMebibytes(MAX_CONTENT_BYTES)}`)
  return result
}

/** Returns a git command's output, or undefined if the command fails. */
export async function runGit(
  args: string[],
  context: Context,
  basedir?: string,
): Promise<string | undefined> {
  const { status, stdout } = await callGit(args, context, { basedir })
  return status === 0 ? stdout.toString() : undefined
}

/** Returns a git command's output and warnings, and throws if the command fails. */
export async function runGitOrThrow(
  args: string[],
  context: Context,
  options?: GitOptions,
): Promise<{ output: string; warnings: string }> {
  const { status, stdout, stderr } = await callGit(args, context, options)
  if (status === 0) return { output: stdout.toString(), warnings: stderr.toString() }
  throw new GitCannotTell(`git fails (${stderr.toString().trim().split('\n').at(-1)})`)
}
