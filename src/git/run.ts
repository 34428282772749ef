import { existsSync, realpathSync } from 'node:fs'
import path from 'node:path'
import type { Context } from '../engine/declaring/context.js'
import type { Environment } from '../engine/state/environment.js'
import { GateError } from '../support/errors.js'
import { formatMebibytes, MAX_CONTENT_BYTES } from '../support/limits.js'
import type { ProgramResult } from '../support/program.js'

/** git could not tell. The message is a clause: `git is not installed`. */
export class GitCannotTell extends GateError {}

/** For `.catch`: gives why git could not tell, and throws anything else. */
export function whyNot(error: unknown): GitCannotTell {
  if (error instanceof GitCannotTell) return error
  throw error
}

export interface GitOptions {
  basedir?: string
  input?: string
  env?: Environment
  /** Only so many bytes of the answer are wanted. */
  cutAt?: number
}

const DISTRUSTED = /(?:dubious ownership in repository at |unsafe repository \()'(.*)'/

function isInWorkspace(folder: string, { GITHUB_ACTIONS, GITHUB_WORKSPACE }: Environment): boolean {
  if (!GITHUB_ACTIONS || !GITHUB_WORKSPACE || !existsSync(GITHUB_WORKSPACE)) return false
  const relative = path.relative(realpathSync(GITHUB_WORKSPACE), folder)
  return !path.isAbsolute(relative) && relative.split(path.sep)[0] !== '..'
}

/** Callers pass no text of users that could be an option. */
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
  // In a container the workspace is the runner's, and the job is root. git trusts a checkout that is named
  // outright, while older versions take no safe.directory from the command line.
  if (distrusted) {
    const named = [`--git-dir=${distrusted}/.git`, `--work-tree=${distrusted}`]
    result = await runProgram(program, [...named, ...args], options)
  }
  if (result.isCut && cutAt === undefined)
    throw new GitCannotTell(`git's answer is larger than the limit of ${formatMebibytes(MAX_CONTENT_BYTES)}`)
  return result
}

/** What a command prints, or undefined where it fails. */
export async function runGit(
  args: string[],
  context: Context,
  basedir?: string,
): Promise<string | undefined> {
  const { status, stdout } = await callGit(args, context, { basedir })
  return status === 0 ? stdout.toString() : undefined
}

/** What a command prints, where its failure is no answer. */
export async function askGit(
  args: string[],
  context: Context,
  options?: GitOptions,
): Promise<{ output: string; warnings: string }> {
  const { status, stdout, stderr } = await callGit(args, context, options)
  if (status === 0) return { output: stdout.toString(), warnings: stderr.toString() }
  throw new GitCannotTell(`git fails (${stderr.toString().trim().split('\n').at(-1)})`)
}
