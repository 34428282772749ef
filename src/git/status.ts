import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import type { Context } from '../engine/declaring/context.js'
import { SUBMODULE_MODE } from './changes.js'
import { runGitOrThrow, callGit, type GitOptions, runGit } from './run.js'

/** All paths are relative to the root of the checkout. */
export interface WorkingTree {
  /** How each path differs from the commit. A submodule at another commit is listed under its own path. */
  changes: Map<string, string>
  tracked: string[]
  /** The files and folders that git does not check for changes, each with the reason. */
  unchecked: Map<string, string>
  submodules: Set<string>
}

const WORDS: Record<string, string> = { '?': 'untracked', A: 'added', D: 'deleted' }
/** git sets these variables for hooks. Inside a submodule they would point git back at the parent repository. */
const LOCATING_VARIABLE = /^GIT_(DIR|WORK_TREE|INDEX_FILE|COMMON_DIR)$/
/**
 * Each option overrides a setting that could hide a change. Submodules are read separately, to get the names
 * of their changed files.
 */
const STATUS = [
  '--no-optional-locks',
  'status',
  '--porcelain',
  '-z',
  '--ignore-submodules=dirty',
  '--no-renames',
]
const STATUS_ENTRY = /(..) ([^\0]+?)\/?\0/g
/** This limit is far more than a report shows. */
const MOST_DIFF_BYTES = 200_000

/** Returns the options to run git in the checkout itself, or in the submodule at `prefix`. */
function optionsFor(root: string, prefix: string, { project }: Context): GitOptions & { basedir: string } {
  const kept = Object.entries(project.run.env).filter(([name]) => !prefix || !LOCATING_VARIABLE.test(name))
  return { basedir: path.join(root, prefix), env: Object.fromEntries(kept) }
}

/** git status ignores files marked skip-worktree, so this runs it on a temporary index in which they are unmarked. */
async function statusOfSkipped(
  entries: Map<string, string>,
  options: GitOptions & { basedir: string },
  context: Context,
): Promise<string> {
  if (entries.size === 0) return ''
  const isSparse = await runGit(['config', '--bool', 'core.sparseCheckout'], context, options.basedir)
  const input = [...entries]
    .filter(([name]) => isSparse?.trim() !== 'true' || fs.existsSync(path.join(options.basedir, name)))
    .map(([name, entry]) => `${entry}\t${name}\0`)
    .join('')
  if (!input) return ''
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'antgate-index-'))
  try {
    const apart = { ...options, env: { ...options.env, GIT_INDEX_FILE: path.join(folder, 'index') } }
    const plain = ['splitIndex', 'ignoreStat', 'sparseCheckout'].flatMap((name) => [
      '-c',
      `core.${name}=false`,
    ])
    await runGitOrThrow([...plain, 'update-index', '-z', '--index-info'], context, { ...apart, input })
    return (await runGitOrThrow([...plain, ...STATUS, '--untracked-files=no'], context, apart)).output
  } finally {
    fs.rmSync(folder, { recursive: true, force: true })
  }
}

export async function readWorkingTree(
  root: string,
  untracked: boolean,
  context: Context,
): Promise<WorkingTree> {
  const tree: WorkingTree = { changes: new Map(), tracked: [], unchecked: new Map(), submodules: new Set() }

  async function read(prefix: string): Promise<void> {
    const options = optionsFor(root, prefix, context)
    const [status, index] = await Promise.all([
      runGitOrThrow([...STATUS, `--untracked-files=${untracked ? 'all' : 'no'}`], context, options),
      runGitOrThrow(['ls-files', '-z', '--stage', '-v'], context, options),
    ])
    for (const [, state = '', name = ''] of status.output.matchAll(STATUS_ENTRY)) {
      // A file that was removed from the index is listed twice, and the first entry wins.
      if (!tree.changes.has(prefix + name))
        tree.changes.set(prefix + name, WORDS[state.trim().charAt(0)] ?? 'modified')
    }
    for (const [, name = ''] of status.warnings.matchAll(/could not open directory '(.*?)\/?': /g))
      tree.unchecked.set(prefix + name, 'it may not be read')
    const skipped = new Map<string, string>()
    for (const [, mark, entry = '', name = ''] of index.output.matchAll(/(.) ([^\t]+)\t([^\0]+)\0/g)) {
      const file = prefix + name
      tree.tracked.push(file)
      if (mark === 'h') tree.unchecked.set(file, 'it is marked assume-unchanged')
      if (mark === 'S' || mark === 's') skipped.set(name, entry)
      if (!entry.startsWith(SUBMODULE_MODE) || !fs.existsSync(path.join(root, file, '.git'))) continue
      tree.submodules.add(file)
      await read(`${file}/`)
    }
    const hidden = await statusOfSkipped(skipped, options, context)
    for (const [, [, state = ' '] = '', name = ''] of hidden.matchAll(STATUS_ENTRY)) {
      if (state !== ' ')
        tree.changes.set(prefix + name, `${WORDS[state] ?? 'modified'}, marked skip-worktree`)
    }
  }

  await read('')
  return tree
}

/** Returns the start of the diff between some tracked files and HEAD, or '' if git prints none. */
export async function diffOf(
  files: string[],
  root: string,
  { submodules }: WorkingTree,
  context: Context,
): Promise<string> {
  const ownerOf = (file: string): string =>
    [...submodules].map((each) => `${each}/`).findLast((each) => file.startsWith(each)) ?? ''
  const prefix = ownerOf(files[0] ?? '')
  const names = files.filter((file) => ownerOf(file) === prefix).map((file) => file.slice(prefix.length))
  if (names.length === 0) return ''
  // Unlike `git diff`, diff-index does not write the index or start the user's external diff program.
  const command = ['-c', 'core.quotePath=false', '--literal-pathspecs', 'diff-index', '--unified=1']
  const prefixes = [`--src-prefix=a/${prefix}`, `--dst-prefix=b/${prefix}`, '--ignore-submodules=dirty']
  const options = { ...optionsFor(root, prefix, context), cutAt: MOST_DIFF_BYTES }
  const { stdout } = await callGit([...command, ...prefixes, 'HEAD', '--', ...names], context, options)
  return stdout.toString().replace(/^index .*\n/gm, '')
}
