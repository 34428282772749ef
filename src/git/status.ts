import { existsSync } from 'node:fs'
import path from 'node:path'
import type { Context } from '../engine/declaring/context.js'
import { askGit } from './run.js'

/** Paths are from the root of the checkout. */
export interface WorkingTree {
  /** How each path differs from the commit. For a submodule at another commit, that is the submodule's own path. */
  changes: Map<string, string>
  tracked: string[]
  /** Why git does not look at a file or folder. */
  unseen: Map<string, string>
  submodules: Set<string>
}

const WORDS: Record<string, string> = { '?': 'untracked', A: 'added', D: 'deleted' }
const SUBMODULE_MODE = '160000'
/** git sets these for a hook, and they would lead from a submodule back to its parent. */
const LOCATING_VARIABLE = /^GIT_(DIR|WORK_TREE|INDEX_FILE|COMMON_DIR)$/
/** Each option overrides a setting that could hide a change. Submodules are entered, for their files' names. */
const STATUS = [
  'status',
  '--porcelain',
  '-z',
  '--untracked-files=all',
  '--ignore-submodules=dirty',
  '--no-renames',
]

export async function readWorkingTree(root: string, context: Context): Promise<WorkingTree> {
  const tree: WorkingTree = { changes: new Map(), tracked: [], unseen: new Map(), submodules: new Set() }
  const { env } = context.project.run
  const nestedEnv = Object.fromEntries(Object.entries(env).filter(([name]) => !LOCATING_VARIABLE.test(name)))

  async function read(prefix: string): Promise<void> {
    const options = { basedir: path.join(root, prefix), env: prefix ? nestedEnv : env }
    const [status, index] = await Promise.all([
      askGit(['--no-optional-locks', ...STATUS], context, options),
      askGit(['ls-files', '-z', '--stage', '-v'], context, options),
    ])
    for (const [, state = '', name = ''] of status.output.matchAll(/(..) ([^\0]+?)\/?\0/g))
      tree.changes.set(prefix + name, WORDS[state.trim().charAt(0)] ?? 'modified')
    for (const [, name = ''] of status.warnings.matchAll(/could not open directory '(.*?)\/?': /g))
      tree.unseen.set(prefix + name, 'it may not be read')
    for (const [, mark, mode, name = ''] of index.output.matchAll(/(.) (\d+) [^\t]+\t([^\0]+)\0/g)) {
      const file = prefix + name
      tree.tracked.push(file)
      if (mark === 'h') tree.unseen.set(file, 'it is marked assume-unchanged')
      if (mode !== SUBMODULE_MODE || !existsSync(path.join(root, file, '.git'))) continue
      tree.submodules.add(file)
      await read(`${file}/`)
    }
  }

  await read('')
  return tree
}
