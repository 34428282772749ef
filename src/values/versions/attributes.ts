import { type AttributeType, sought, text } from '../../engine/declaring/attributes.js'
import { literalText } from '../../engine/declaring/call.js'

/** The library that reads them is loaded only where there is a literal to check. */
const checked = (name: string, read: 'parseVersion' | 'requireRange'): AttributeType<string> => ({
  ...text,
  name,
  async check(argument) {
    const literal = literalText(argument)
    if (literal !== undefined) (await import('./versions.js'))[read](literal)
  },
})

export const versionText = checked('version', 'parseVersion')
export const rangeText = sought(checked('range', 'requireRange'))
