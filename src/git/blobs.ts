import type { Context } from '../engine/declaring/context.js'
import { formatMebibytes, MAX_CONTENT_BYTES } from '../support/limits.js'
import { findProgram, runProgram } from '../support/program.js'
import { GitCannotTell } from './checkout.js'

async function run(
  args: string[],
  { project, signal }: Context,
  input?: string,
): Promise<Buffer | undefined> {
  const env = { ...project.run.env, LC_ALL: 'C', GIT_TERMINAL_PROMPT: '0', GIT_NO_LAZY_FETCH: '1' }
  const scope = { platform: project.platform, basedir: project.basedir, env }
  const { status, stdout, isCut } = await runProgram(findProgram('git', scope) ?? 'git', args, {
    ...scope,
    signal,
    input,
  })
  if (isCut) throw new GitCannotTell(`it is larger than the limit of ${formatMebibytes(MAX_CONTENT_BYTES)}`)
  return status === 0 ? stdout : undefined
}

/** The path of the base folder from the root of the checkout. */
export const prefixOf = async (context: Context): Promise<string> =>
  String((await run(['rev-parse', '--show-prefix'], context)) ?? '').replace(/\r?\n$/, '')

/** A file of a commit, by its path from the root, with links followed. Undefined where the commit has no such file. */
export async function readBlob(commit: string, path: string, context: Context): Promise<Buffer | undefined> {
  if (path.includes('\n')) return undefined
  const answer = await run(['cat-file', '--batch', '--follow-symlinks'], context, `${commit}:${path}\n`)
  const start = (answer?.indexOf('\n') ?? -1) + 1
  const header = answer?.toString('utf8', 0, start) ?? ' missing\n'
  if (/^\w+ blob \d+\n$/.test(header)) return answer?.subarray(start, -1)
  if (!header.endsWith(' missing\n')) return undefined
  // A partial clone lists files whose content it lacks.
  const listed = await run(['--literal-pathspecs', 'ls-tree', '--full-tree', commit, '--', path], context)
  if (listed?.length !== 0) throw new GitCannotTell('the checkout is partial, and lacks its content')
  return undefined
}
