import { asText } from '../../engine/model/reading.js'
import { NUMBER, recordOf, TEXT, type Type } from '../../engine/model/types.js'
import { kindOf, type Value } from '../../engine/model/value.js'
import { type AttributeType, searchTerm, text } from '../../engine/declaring/attributes.js'
import { literalText } from '../../engine/declaring/call.js'

/** The semver library is loaded only if there is a literal to check. */
const checked = (
  name: string,
  read: 'requireSemver' | 'requireVersion' | 'requireRange',
): AttributeType<string> => ({
  ...text,
  name,
  async check(argument) {
    const literal = literalText(argument)
    if (literal !== undefined) (await import('./versions.js'))[read](literal)
  },
})

export const semverText = checked('version', 'requireSemver')
export const versionText = checked('version', 'requireVersion')
export const rangeText = searchTerm(checked('range', 'requireRange'))

/** Accepts a version value unchanged, or the text of a semantic version. */
export const versionValue: AttributeType<Value> = {
  ...semverText,
  parse: (value) => (kindOf(value) === 'version' ? value : asText(value)),
}

export function versionType(kind: 'SemanticVersion' | 'ParsedVersion'): Required<Pick<Type, 'read'>> & Type {
  const read = async (text: string): Promise<Value> => new (await import('./versions.js'))[kind](text)
  const fields = { major: NUMBER, minor: NUMBER, patch: NUMBER, prerelease: TEXT, build: TEXT }
  return { ...recordOf('version', fields, 'version'), validate: read, read }
}
