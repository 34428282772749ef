import { file, flag, integer, optional } from '../../engine/attributes.js'
import type { Context } from '../../engine/context.js'
import type { Input } from '../../engine/definition.js'
import { many } from '../../engine/slots.js'
import type { PatternRules } from '../../support/ant-pattern-set.js'
import { GateError } from '../../support/errors.js'
import { pathRules } from '../../support/paths.js'
import { isWrittenBefore } from '../../syntax/tree.js'
import { FILE_SELECTOR, type FileSet } from '../kinds.js'
import { defaultExcludesOf } from './default-excludes.js'
import type { Tally } from '../resource.js'
import { patternAttributes, patternSlots, patternsOf } from './patterns.js'

/** What everything that scans for files takes. */
export const scanAttributes = {
  ...patternAttributes,
  defaultexcludes: optional(flag, 'Whether to leave out version control files and editor backups.', true),
  casesensitive: optional(flag, 'Whether letter case matters in patterns.', true),
  followsymlinks: optional(flag, 'Whether symbolic links are followed; if not, they are left out.', true),
}

export const folderScanAttributes = {
  ...scanAttributes,
  erroronmissingdir: optional(flag, 'Whether a missing folder is an error; if not, it is empty.', true),
  maxLevelsOfSymlinks: optional(integer, 'How often a link that leads in a circle is followed.', 5),
}

export const fileSetAttributes = {
  dir: optional(file, 'The folder to look in.'),
  file: optional(file, 'A single file, in place of `dir`.'),
  ...folderScanAttributes,
}

export const fileSetSlots = {
  ...patternSlots,
  selectors: many(FILE_SELECTOR, 'Selectors that each file must pass.'),
}

export type ScanInput = Input<typeof scanAttributes, typeof fileSetSlots> &
  Partial<Input<typeof fileSetAttributes>>

/** The rules of a set, for `compilePatternRules`. It reads the pattern files. */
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
    // Ant minds a missing dir only where the set is used.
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
