import { messageOf } from '../../support/errors.js'
import { type AttributeType, searchTerm, text } from '../../engine/declaring/attributes.js'
import { type Call, type Inferred, literalText, placeOfValue, quoted } from '../../engine/declaring/call.js'

/**
 * Matches a class or an anchor whose backslash was doubled, as other languages require. If a letter follows,
 * the text is more likely a Windows path.
 */
const DOUBLED = /(?<!\\)\\\\[bdswDSW](?![A-Za-z\\])/

export const halveBackslashes = (pattern: string): string => pattern.replaceAll('\\\\', '\\')

export const DOUBLED_BACKSLASH =
  'a backslash means nothing in a string, so \\\\ is a real backslash to the pattern'

export async function checkRegex(argument: Inferred, call: Call): Promise<void> {
  const pattern = literalText(argument)
  if (pattern === undefined) return
  const { compileFor } = await import('./for-element.js')
  try {
    compileFor(pattern, call.element)
  } catch (error) {
    return call.report('bad-literal', messageOf(error), placeOfValue(argument))
  }
  // Nothing can match before a ^ or after a $, so the slashes must have been meant as delimiters.
  const [, between] = /^\/(\^.*|.*[^\\]\$)\/[gimsu]*$/s.exec(pattern) ?? []
  if (between !== undefined)
    call.report(
      'pattern-as-text',
      `the slashes are part of the pattern, so it never fits; write ${quoted(between)}`,
      placeOfValue(argument),
    )
  if (call.element.syntax === 'xml' || !DOUBLED.test(pattern)) return
  const fix = quoted(halveBackslashes(pattern))
  call.report(
    'double-backslash',
    `${DOUBLED_BACKSLASH}; write ${fix}`,
    placeOfValue(argument),
    argument.literal && fix,
  )
}

/** The pattern stays text here. The element that uses it compiles it with its own flags. */
export const regexText: AttributeType<string> = searchTerm({ ...text, name: 'regex', check: checkRegex })
