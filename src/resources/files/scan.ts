import fs from 'node:fs'
import type { Context } from '../../engine/declaring/context.js'
import { scanFolders, type ScanOptions } from '../../java/ant-pattern/scan.js'
import type { PatternRules } from '../../java/ant-pattern/set.js'
import { GateError, NotYet } from '../../support/errors.js'
import { pathRules } from '../../support/paths.js'
import { pauseIfBusy } from '../../support/timers.js'
import type { Tally } from '../resource.js'
import { anyReturns } from '../selectors/containers.js'
import { FileResource } from '../file-resource.js'
import type { ScanInput } from './scan-input.js'

/** Whether there is anything to scan in `dir`. */
async function checkBase(dir: string, input: ScanInput, { project, element }: Context): Promise<boolean> {
  const base = new FileResource(dir, project)
  const { exists, directory } = await base.stat()
  if (!exists && input.erroronmissingdir)
    throw new NotYet(`the folder ${base.label} does not exist`, { at: element.at })
  if (exists && !directory) throw new GateError(`${base.label} is a file, not a folder`, { at: element.at })
  return exists && (input.followsymlinks || !fs.lstatSync(dir).isSymbolicLink())
}

/** Merges all batches into one, in Ant's order, which compares paths with the system's own separator. */
async function* sortedTogether(batches: AsyncIterable<string[]>, sep: string): AsyncGenerator<string[]> {
  const names: string[] = []
  for await (const batch of batches)
    for (const name of batch) names.push(sep === '/' ? name : name.replaceAll('/', sep))
  yield names.sort().filter((name, index) => name !== names[index - 1])
}

interface ScanRequest extends PatternRules, Pick<ScanOptions, 'wanted'> {
  /** How many members are returned; the rest are only counted. The default is all of them. */
  most?: number
}

/** The members of a set, sorted by name as Ant sorts them. Without `input.dir`, the patterns are absolute. */
export async function scanSet(
  input: ScanInput,
  { most = Infinity, ...rules }: ScanRequest,
  context: Context,
): Promise<Tally> {
  const { project, signal } = context
  const { dir, followsymlinks: followSymlinks, maxLevelsOfSymlinks, selectors } = input
  const tally: Tally = { count: 0, first: [] }
  if (dir !== undefined && !(await checkBase(dir, input, context))) return tally
  const { sep } = pathRules(project.platform)
  const prefix = dir === undefined || dir.endsWith(sep) ? (dir ?? '') : dir + sep
  const fileNamed = (name: string): FileResource =>
    new FileResource(name === '' ? (dir ?? '') : prefix + name, project, name)

  async function select(names: string[]): Promise<string[]> {
    const selected: string[] = []
    for (const name of names) {
      await pauseIfBusy()
      signal.throwIfAborted()
      if (!(await anyReturns(false, selectors, fileNamed(name)))) selected.push(name)
    }
    return selected
  }

  const batches = scanFolders({ ...rules, dir, followSymlinks, maxLevelsOfSymlinks }, project, signal)
  const isInOrder = sep === '/' && (rules.includes?.length ?? 0) <= 1
  for await (const batch of isInOrder ? batches : sortedTogether(batches, sep)) {
    const names = selectors.length > 0 ? await select(batch) : batch
    tally.count += names.length
    for (const name of names.slice(0, most - tally.first.length)) tally.first.push(fileNamed(name))
  }
  return tally
}
