import { required, text } from '../../engine/declaring/attributes.js'
import { valueFunction } from '../../engine/declaring/definition.js'

export const semver = valueFunction({
  name: 'semver',
  summary:
    'A semantic version, which compares by precedence. Its fields are `major`, `minor`, `patch`, `prerelease` and `build`.',
  example: "semver(github.ref_name) > semver('1.9.0')",
  pure: true,
  attributes: { text: required(text, 'The version, with or without a leading `v`. `1.2` means `1.2.0`.') },
  positional: ['text'],
  async evaluate({ text }) {
    const { Version } = await import('./versions.js')
    return new Version(text)
  },
})
