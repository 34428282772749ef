import { flag, oneOf, optional, searchTerm, textType } from '../../engine/declaring/attributes.js'
import { define, renamed } from '../../engine/declaring/definition.js'
import { many } from '../../engine/declaring/slots.js'
import { resolveFile } from '../../support/paths.js'
import { COLLECTION } from '../kinds.js'
import type { Resource } from '../resource.js'
import { file } from '../single/file.js'
import { fileSetOf } from './scanning.js'
import { fileSetSlots, folderScanAttributes } from './scan-input.js'

const WANTED = { file: ['files'], dir: ['folders'], both: ['folders', 'files'] } as const

/** As in Ant, nothing is trimmed, and an empty entry means the base folder unless it comes last. */
const folderList = textType('paths', (value, scope) => {
  const names = value.split(',')
  while (names.at(-1) === '') names.pop()
  return names.map((name) => resolveFile(scope, name))
})

export const multirootfileset = define(COLLECTION, {
  name: 'multirootfileset',
  readsFiles: true,
  summary: 'The files or folders that match the same patterns and selectors under several folders.',
  example: "count(multirootfileset('src,test', includes='**/*.orig')) == 0",
  attributes: {
    basedirs: optional(searchTerm(folderList), 'The folders to look in, separated by commas.'),
    type: optional(oneOf('file', 'dir', 'both'), 'Whether it holds files, folders or both.', 'file'),
    cache: optional(flag, 'Has no effect: the folders are scanned at each use.'),
    ...folderScanAttributes,
  },
  positional: ['basedirs', 'includes'],
  children: {
    roots: many(renamed(file, 'basedir', 'A folder to look in.'), 'Further folders.'),
    ...fileSetSlots,
  },
  evaluate: (input, context) => ({
    async resources() {
      let found: Resource[] = []
      for (const dir of new Set([...(input.basedirs ?? []), ...input.roots.map(({ path }) => path)])) {
        for (const wanted of WANTED[input.type])
          found = found.concat(await fileSetOf({ ...input, dir }, context, wanted).resources())
      }
      return found
    },
  }),
})
