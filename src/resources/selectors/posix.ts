import { flag, optional, required, searchTerm, text, textType } from '../../engine/declaring/attributes.js'
import type { Context } from '../../engine/declaring/context.js'
import { define } from '../../engine/declaring/definition.js'
import { GateError } from '../../support/errors.js'
import { quote } from '../../support/wording.js'
import { FILE_SELECTOR, type FileSelector } from '../kinds.js'
import type { Resource } from '../resource.js'
import { statsOf } from '../file-resource.js'
import type { Owner } from './owner-names.js'
import { exampleWith, createSelector } from './create-selector.js'

const followsymlinks = optional(
  flag,
  'Whether the target of a symbolic link is tested, and not the link.',
  true,
)

/** Selects the files whose `trait`, as `read` gives it, is the wanted one. */
function traitSelector(
  trait: string,
  wanted: string,
  { project, element }: Context,
  read: (file: Resource) => Promise<string | undefined>,
): FileSelector {
  if (project.platform === 'win32') throw new GateError(`${element.name} is not supported on Windows`)
  return createSelector(
    `the ${trait} ${quote(wanted)}`,
    async (file) => (await read(file)) === wanted,
    async (file) => {
      const seen = await read(file)
      return `has ${seen === undefined ? `no ${trait}` : `the ${trait} ${quote(seen)}`}`
    },
  )
}

function ownerSelector(owner: Owner, wanted: string, follow: boolean, context: Context): FileSelector {
  const names = new Map<number, string>()
  return traitSelector(owner === 'user' ? 'owner' : owner, wanted, context, async (file) => {
    const stats = await statsOf(file, follow)
    if (!stats || file.path === undefined) return undefined
    const id = owner === 'user' ? stats.uid : stats.gid
    if (!names.has(id)) {
      const { ownerName } = await import('./owner-names.js')
      names.set(id, (await ownerName(file.path, owner, follow, context)) ?? String(id))
    }
    return names.get(id)
  })
}

export const ownedBy = define(FILE_SELECTOR, {
  name: 'ownedBy',
  summary: 'Selects files that belong to a user. Not on Windows.',
  example: "count(fileset('.', ownedBy('root'))) == 0",
  noDescription: true,
  attributes: { owner: required(searchTerm(text), "The user's name."), followsymlinks },
  positional: ['owner'],
  evaluate: ({ owner, followsymlinks }, context) => ownerSelector('user', owner, followsymlinks, context),
})

export const posixGroup = define(FILE_SELECTOR, {
  name: 'posixGroup',
  summary: 'Selects files that belong to a group. Not on Windows.',
  example: exampleWith("posixGroup('www-data')"),
  noDescription: true,
  attributes: { group: required(searchTerm(text), "The group's name."), followsymlinks },
  positional: ['group'],
  evaluate: ({ group, followsymlinks }, context) => ownerSelector('group', group, followsymlinks, context),
})

const showMode = (mode: number): string =>
  [...'rwxrwxrwx'].map((letter, index) => (mode & (0o400 >> index) ? letter : '-')).join('')

const permissionBits = textType('permissions', (value) => {
  if (/^[0-7]{3}$/.test(value)) return showMode(parseInt(value, 8))
  if (/^([r-][w-][x-]){3}$/.test(value)) return value
  throw new GateError(`${quote(value)} is neither like 755 nor like rwxr-xr-x`)
})

export const posixPermissions = define(FILE_SELECTOR, {
  name: 'posixPermissions',
  summary: 'Selects files with exactly these permissions. Not on Windows.',
  example: "isfileselected('deploy.key', posixPermissions('600'))",
  noDescription: true,
  attributes: { permissions: required(permissionBits, 'Like `755` or `rwxr-xr-x`.'), followsymlinks },
  positional: ['permissions'],
  evaluate: ({ permissions, followsymlinks }, context) =>
    traitSelector('permissions', permissions, context, async (file) => {
      const stats = await statsOf(file, followsymlinks)
      return stats && showMode(stats.mode)
    }),
})
