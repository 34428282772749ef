import type { Context } from '../engine/declaring/context.js'
import type { Checkout } from './checkout.js'
import { callGit, GitCannotTell, runGit } from './run.js'

/** Returns a folder's path relative to the root of its checkout. */
export const prefixOf = async (context: Context, folder?: string): Promise<string> =>
  ((await runGit(['rev-parse', '--show-prefix'], context, folder)) ?? '').replace(/\r?\n$/, '')

/**
 * Reads a file from a commit, following symbolic links. `path` is relative to the root. Returns undefined if
 * the commit has no such file.
 */
export async function readBlob(
  checkout: Checkout,
  commit: string,
  path: string,
  context: Context,
): Promise<Buffer | undefined> {
  if (path.includes('\n')) return undefined
  const input = `${commit}:${path}\n`
  const { status, stdout } = await callGit(['cat-file', '--batch', '--follow-symlinks'], context, {
    input,
    basedir: checkout.root,
  })
  const output = status === 0 ? stdout : undefined
  const start = (output?.indexOf('\n') ?? -1) + 1
  const header = output?.toString('utf8', 0, start) ?? ' missing\n'
  if (/^\w+ blob \d+\n$/.test(header)) return output?.subarray(start, -1)
  if (!header.endsWith(' missing\n')) return undefined
  // A partial clone lists files whose content it lacks.
  const listed = await checkout.line('--literal-pathspecs', 'ls-tree', '--full-tree', commit, '--', path)
  if (listed?.length !== 0) throw new GitCannotTell('the checkout is partial, and lacks its content')
  return undefined
}
