import path from 'node:path'
import { type Verdict, verdict } from '../../../engine/model/explanation.js'
import type { Context } from '../../../engine/declaring/context.js'
import { prefixOf } from '../../../git/blobs.js'
import { Checkout } from '../../../git/checkout.js'
import { diffOf, readWorkingTree } from '../../../git/status.js'
import { compileFilter } from '../../../resources/patterns/filter.js'
import { withSlashes } from '../../../resources/patterns/expand.js'
import { GateError } from '../../../support/errors.js'
import { listSome, plural, quote } from '../../../support/wording.js'

const MOST_FILES_SHOWN = 10

interface Rule {
  written: string
  includes: boolean
  /** Takes a path relative to the repository root. */
  test: (file: string) => boolean
}

/**
 * A pattern is relative to the working directory (`prefix`), to a folder above it with `../`, or to the root
 * with `/`.
 */
async function ruleOf(written: string, root: string, prefix: string, context: Context): Promise<Rule> {
  const includes = !/^!(?!\(|$)/.test(written)
  const pattern = withSlashes(includes ? written : written.slice(1))
  const fromRoot = `${pattern}/`.startsWith(`${root}/`) ? `/${pattern.slice(root.length)}` : pattern
  const [steps = ''] = /^(\/|\.\.?(\/|$))*/.exec(fromRoot) ?? []
  const start = path.posix.join(steps.startsWith('/') ? '.' : `./${prefix}`, steps, '/').replace(/^\.\//, '')
  if (start.startsWith('../')) throw new GateError(`${quote(written)} lies outside the checkout`)
  const matches = await compileFilter([fromRoot.slice(steps.length) || '**'], context)
  return { written, includes, test: (file) => file.startsWith(start) && matches(file.slice(start.length)) }
}

export async function judgeClean(patterns: string[], untracked: boolean, context: Context): Promise<Verdict> {
  const [{ root }, prefix] = await Promise.all([Checkout.open(context), prefixOf(context)])
  const rules = await Promise.all(patterns.map((each) => ruleOf(each, root, prefix, context)))
  const counts = (file: string): boolean =>
    rules.findLast(({ test }) => test(file))?.includes ?? !rules[0]?.includes
  const tree = await readWorkingTree(root, untracked, context)
  const { changes, tracked, unchecked, submodules } = tree
  const show = (file: string): string => quote(path.posix.relative(`/${prefix}`, `/${file}`) || '.')

  // If a submodule is at another commit, any file in it may differ.
  const countsWithin = (folder: string): boolean =>
    submodules.has(folder) && tracked.some((file) => file.startsWith(`${folder}/`) && counts(file))
  const dirty = [...changes].filter(([file]) => counts(file) || countsWithin(file))
  if (dirty.length > 0) {
    const names = listSome(
      dirty.map(([file, how]) => `${show(file)} (${how})`),
      MOST_FILES_SHOWN,
    )
    // The diff leaves out untracked files, whose content may be private.
    const shown = dirty.flatMap(([file, how]) => (how === 'untracked' ? [] : file)).slice(0, MOST_FILES_SHOWN)
    return {
      ...verdict(false, `finds ${plural(dirty.length, 'changed file')}: ${names}`),
      evidence: [
        { title: 'the start of the diff', text: await diffOf(shown, root, tree, context), keep: 'start' },
      ],
    }
  }

  const known = [...tracked, ...changes.keys()]
  for (const { written } of rules.filter(({ includes, test }) => includes && !known.some(test))) {
    const isFromRoot = known.some(await compileFilter([written]))
    const advice = isFromRoot
      ? `from the repository's root, write ${quote(`/${written}`)}`
      : `if that is meant, ask exists(${quote(written)}) first`
    context.doubt(
      `${quote(written)} matches no file, or only ${untracked ? 'ignored' : 'untracked'} ones; ${advice}`,
    )
  }
  const [file, cause] = [...unchecked].find(([each]) => counts(each)) ?? []
  if (file)
    context.doubt(`git does not look at ${show(file)}, as ${cause}; if that is meant, exclude it with !`)
  return verdict(true, `finds no change in ${plural(tracked.filter(counts).length, 'file')}`)
}
