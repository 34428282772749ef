import fs from 'node:fs'
import type { Context } from '../../engine/context.js'
import { scanFolders, type ScanOptions } from '../../support/ant-pattern-scan.js'
import type { PatternRules } from '../../support/ant-pattern-set.js'
import { GateError, NotYet } from '../../support/errors.js'
import { pathRules } from '../../support/paths.js'
import { pauseIfBusy } from '../../support/timers.js'
import type { Resource } from '../resource.js'
import { anyAnswers } from '../selectors/containers.js'
import { FileResource } from '../single/file-resource.js'
import type { ScanInput } from './scanning.js'

/** Whether there is anything to scan in `dir`. */
async function checkBase(dir: string, input: ScanInput, { project, element }: Context): Promise<boolean> {
  const base = new FileResource(dir, project)
  const { exists, directory } = await base.stat()
  if (!exists && input.erroronmissingdir)
    throw new NotYet(`the folder ${base.label} does not exist`, { at: element.at })
  if (exists && !directory) throw new GateError(`${base.label} is a file, not a folder`, { at: element.at })
  return exists && (input.followsymlinks || !fs.lstatSync(dir).isSymbolicLink())
}

/** The members of a set, sorted by name as Ant sorts them. Without `input.dir`, the patterns are absolute. */
export async function scanSet(
  input: ScanInput,
  rules: PatternRules,
  wanted: ScanOptions['wanted'],
  context: Context,
): Promise<Resource[]> {
  const { project, signal } = context
  const { dir, followsymlinks: followSymlinks, maxLevelsOfSymlinks, selectors } = input
  if (dir !== undefined && !(await checkBase(dir, input, context))) return []
  const options = { ...rules, dir, wanted, followSymlinks, maxLevelsOfSymlinks }
  const { sep } = pathRules(project.platform)
  let names: string[] = []
  for await (const found of scanFolders(options, project, signal))
    for (const name of found) names.push(sep === '/' ? name : name.replaceAll('/', sep))
  if (sep !== '/' || (rules.includes?.length ?? 0) > 1)
    names = names.sort().filter((name, index, sorted) => name !== sorted[index - 1])

  const prefix = dir === undefined || dir.endsWith(sep) ? (dir ?? '') : dir + sep
  const files = names.map(
    (name) => new FileResource(name === '' ? (dir ?? '') : prefix + name, project, name),
  )
  if (selectors.length === 0) return files

  const selected: Resource[] = []
  for (const file of files) {
    await pauseIfBusy()
    signal.throwIfAborted()
    if (!(await anyAnswers(false, selectors, file))) selected.push(file)
  }
  return selected
}
