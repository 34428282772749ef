import { NUMBER, recordOf, TEXT, type Type } from '../../engine/answers/types.js'
import { versionText } from './attributes.js'
import { required } from '../../engine/declaring/attributes.js'
import { valueFunction } from '../../engine/declaring/definition.js'

const VERSION: Type = {
  ...recordOf(
    'version',
    { major: NUMBER, minor: NUMBER, patch: NUMBER, prerelease: TEXT, build: TEXT },
    'version',
  ),
  validate: async (text) => (await import('./versions.js')).parseVersion(text),
  read: async (text) => new (await import('./versions.js')).Version(text),
}

export const semver = valueFunction({
  name: 'semver',
  summary: 'A semantic version, which compares by precedence.',
  example: "semver(github.ref_name) > semver('1.9.0')",
  gives: VERSION,
  pure: true,
  computes: true,
  attributes: {
    text: required(versionText, 'The version, with or without a leading `v`. `1.2` means `1.2.0`.'),
  },
  positional: ['text'],
  async evaluate({ text }) {
    const { Version } = await import('./versions.js')
    return new Version(text)
  },
})
