import type { Context } from '../../engine/declaring/context.js'
import type { PatternRules } from '../../java/ant-pattern/set.js'
import { GateError } from '../../support/errors.js'
import { pathRules } from '../../support/paths.js'
import { isWrittenBefore } from '../../syntax/tree.js'
import type { FileSet } from '../kinds.js'
import { defaultExcludesOf } from './default-excludes.js'
import type { Tally } from '../resource.js'
import { patternsOf } from './patterns.js'
import type { ScanInput } from './scan-input.js'

/** Builds a set's rules for `compilePatternRules`, which includes reading its pattern files. */
export async function patternRulesOf(input: ScanInput, context: Context): Promise<PatternRules> {
  const single = input.file === undefined ? [] : [pathRules(context.project.platform).basename(input.file)]
  return {
    ...(await patternsOf({ ...input, include: [...single, ...input.include] }, context)),
    defaultExcludes: input.defaultexcludes && defaultExcludesOf(context.project),
    caseSensitive: input.casesensitive,
  }
}

/** The files, or the folders, that a set with these attributes and children holds. */
export function fileSetOf(
  input: ScanInput,
  context: Context,
  wanted: 'files' | 'folders' = 'files',
): FileSet {
  const { name } = context.element
  const { dir, file } = input
  const parent = file === undefined ? undefined : pathRules(context.project.platform).dirname(file)
  const repeatsParent = dir === parent && isWrittenBefore(context.element, 'file', 'dir')
  if (dir !== undefined && parent !== undefined && !repeatsParent)
    throw new GateError(`${name} takes dir or file, not both`)
  async function scan(base: string, most: number): Promise<Tally> {
    const { scanSet } = await import('./scan.js')
    return scanSet(
      { ...input, dir: base },
      { ...(await patternRulesOf(input, context)), wanted, most },
      context,
    )
  }
  return {
    // Ant reports a missing `dir` only when the set is used.
    get dir() {
      const base = dir ?? parent
      if (base === undefined) throw new GateError(`${name} needs dir or file`, { at: context.element.at })
      return base
    },
    async resources() {
      return (await scan(this.dir, Infinity)).first
    },
    async tally(most) {
      return scan(this.dir, most)
    },
  }
}
