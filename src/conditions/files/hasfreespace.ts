import fs from 'node:fs'
import { parseLong, lazilyParsed, required, searchTerm, text } from '../../engine/declaring/attributes.js'
import { condition } from '../../engine/declaring/definition.js'
import { verdict } from '../../engine/model/explanation.js'
import { GateError, messageOf } from '../../support/errors.js'
import { resolveFile, showPath } from '../../support/paths.js'
import { fileError, isAbsence } from '../../support/read-file.js'
import { plural } from '../../support/wording.js'
import { FileResource } from '../../resources/file-resource.js'
import { doubtMissing } from '../../resources/missing.js'

const UNITS = ['KiB', 'MiB', 'GiB', 'TiB', 'PiB']

/** Rounds down, so that too little space is never shown as enough. */
function formatSize(bytes: number): string {
  const power = UNITS.findLastIndex((_, index) => bytes >= 1024 ** (index + 1)) + 1
  if (power === 0) return plural(bytes, 'byte')
  return `${Math.floor((bytes / 1024 ** power) * 100) / 100} ${UNITS[power - 1]}`
}

/** Counts free space as Java does, including the blocks that are reserved for root. */
async function freeBytes(folder: string, label: string): Promise<number | undefined> {
  try {
    const { bfree, bsize } = await fs.promises.statfs(folder)
    return bfree * bsize
  } catch (error) {
    if (isAbsence(error)) return undefined
    throw fileError(error, label)
  }
}

export const hasfreespace = condition({
  name: 'hasfreespace',
  readsFiles: true,
  summary: 'A disk has at least the given free space.',
  example: "hasfreespace('.', '2G')",
  exactCase: true,
  noDescription: true,
  attributes: {
    partition: required(searchTerm(text), 'Any file or folder on the disk.'),
    needed: required(
      lazilyParsed(parseLong),
      'The space in bytes, or with `K`, `M`, `G`, `T` or `P` after the number.',
    ),
  },
  positional: ['partition', 'needed'],
  async evaluate({ partition, needed }, context) {
    const { project } = context
    let wanted: number
    // Ant parses `needed` only at evaluation, so a bad value in a branch that is not taken does no harm.
    try {
      wanted = parseLong(needed)
    } catch (error) {
      throw new GateError(`hasfreespace needed: ${messageOf(error)}`, { attribute: 'needed' })
    }
    const folder = resolveFile(project, partition)
    const label = partition ? showPath(project, folder) : "''"
    const free = partition ? await freeBytes(folder, label) : undefined
    if (partition && free === undefined)
      doubtMissing(context, [new FileResource(folder, project)], 'it has no free space')
    const seen = free === undefined ? 'does not exist, so has nothing' : `has ${formatSize(free)}`
    return verdict((free ?? 0) >= wanted, `${label} ${seen} free, wanted at least ${formatSize(wanted)}`)
  },
})
