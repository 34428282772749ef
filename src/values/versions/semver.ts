import { required } from '../../engine/declaring/attributes.js'
import { valueFunction } from '../../engine/declaring/definition.js'
import { semverText, versionType } from './attributes.js'

const VERSION = versionType('SemanticVersion')

export const semver = valueFunction({
  name: 'semver',
  summary: 'A semantic version, which compares by precedence.',
  example: "semver(github.ref_name) > semver('1.9.0')",
  gives: VERSION,
  pure: true,
  isFoldable: true,
  attributes: {
    text: required(semverText, 'The version, with or without a leading `v`. `1.2` means `1.2.0`.'),
  },
  positional: ['text'],
  evaluate: (input) => VERSION.read(input.text, input),
})
