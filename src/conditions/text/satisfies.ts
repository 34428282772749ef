import { flag, optional, required } from '../../engine/declaring/attributes.js'
import { condition } from '../../engine/declaring/definition.js'
import { verdict } from '../../engine/model/explanation.js'
import { describeValue } from '../../engine/model/value.js'
import { rangeText, versionValue } from '../../values/versions/attributes.js'
import { quote } from '../../support/wording.js'

export const satisfies = condition({
  name: 'satisfies',
  summary: "A semantic version is in a range, written as in npm's `package.json`.",
  example: "satisfies(json('package.json').version, '>=1.2 <2')",
  pure: true,
  isFoldable: true,
  attributes: {
    version: required(versionValue, 'The version, with or without a leading `v`, or a `parseVersion(…)`.'),
    range: required(rangeText, 'Such as `^1.2`, `1.x` or `>=1.2 <2`.'),
    prerelease: optional(flag, 'Whether a pre-release can satisfy a range that names no pre-release.', false),
  },
  positional: ['version', 'range'],
  async evaluate({ version, range, prerelease }) {
    const { isInRange, requireRange } = await import('../../values/versions/versions.js')
    requireRange(range)
    const holds = isInRange(version, range, prerelease)
    return verdict(holds, `${describeValue(version)} is ${holds ? 'in' : 'outside'} ${quote(range)}`)
  },
})
