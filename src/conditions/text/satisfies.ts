import { flag, optional, required, sought, text } from '../../engine/declaring/attributes.js'
import { condition } from '../../engine/declaring/definition.js'
import { finding } from '../../engine/answers/explanation.js'
import { GateError } from '../../support/errors.js'
import { quote } from '../../support/wording.js'

export const satisfies = condition({
  name: 'satisfies',
  summary: "A semantic version lies in a range, written as in npm's `package.json`.",
  example: "satisfies(json('package.json').version, '>=1.2 <2')",
  pure: true,
  attributes: {
    version: required(text, 'The version, with or without a leading `v`.'),
    range: required(sought(text), 'Such as `^1.2`, `1.x` or `>=1.2 <2`.'),
    prerelease: optional(flag, 'Whether pre-releases count as lying in a range that names none.', false),
  },
  positional: ['version', 'range'],
  async evaluate({ version, range, prerelease }) {
    const { parseVersion, satisfies, validRange } = await import('../../values/versions/versions.js')
    // To npm an empty range means any version; here it is more likely a variable that is not set.
    if (range.trim() === '' || validRange(range) === null) {
      throw new GateError(`${quote(range)} is not a version range such as ^1.2 or >=1.2 <2`, {
        attribute: 'range',
      })
    }
    const holds = satisfies(parseVersion(version, 'version'), range, { includePrerelease: prerelease })
    return finding(holds, `${quote(version)} is ${holds ? 'in' : 'outside'} ${quote(range)}`)
  },
})
