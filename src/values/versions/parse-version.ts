import { required } from '../../engine/declaring/attributes.js'
import { valueFunction } from '../../engine/declaring/definition.js'
import { versionText, versionType } from './attributes.js'

const VERSION = versionType('ParsedVersion')

export const parseVersion = valueFunction({
  name: 'parseVersion',
  summary:
    'A version parsed leniently: it may have a prefix, any number of parts, leading zeros, or Python or Maven qualifiers. A text that it is compared with is parsed in the same way.',
  example: "parseVersion('app-v2.14.0b1') < '2.14'",
  gives: VERSION,
  pure: true,
  isFoldable: true,
  attributes: {
    text: required(
      versionText,
      'The version, or a tag such as `@team/cli@1.4.0`, `2026.07.22`, `1!2.0.post1` or `curl-8_5_0`. A commit, a range and a branch such as `1.x` are errors.',
    ),
  },
  positional: ['text'],
  evaluate: (input) => VERSION.read(input.text, input),
})
