// Warnings that `contains` and `matches` share, for searches that probably look in the wrong place.
import { quote } from '../../support/wording.js'
import { asText } from '../../engine/model/reading.js'
import { Output, type Value } from '../../engine/model/value.js'
import { type AttributeType, text } from '../../engine/declaring/attributes.js'
import { type Call, type Inferred, literalText, placeOfValue } from '../../engine/declaring/call.js'
import type { Context } from '../../engine/declaring/context.js'

const FILE_NAME =
  /^([\w./-]+\.(log|txt|out|md|rst|json|xml|ya?ml|toml|html|lock|properties|csv|env)|Dockerfile|Makefile|VERSION|LICENSE)$/

export const isFileName = (text: string): boolean => FILE_NAME.test(text)

/**
 * Searching a literal is allowed. But if the literal is a file name and the search can never match, the user
 * meant the file's content.
 */
export function checkPathAsText(subject: Inferred, call: Call, isFound: boolean): void {
  const name = literalText(subject)
  if (isFound || !name || !isFileName(name) || call.element.syntax === 'xml') return
  const fix = `read(${subject.label})`
  const message = `this looks in the text '${name}', and not in that file; write ${fix}`
  call.report('path-as-text', message, subject, placeOfValue(subject).at === subject.at ? fix : undefined)
}

export const searchedText: AttributeType<{ text: string; value: Value }> = {
  ...text,
  parse: (value) => ({ text: asText(value), value }),
}

/** After a failed search, notes a doubt if the program's standard error would have matched. */
export function doubtOtherStream(value: Value, finds: (text: string) => boolean, context: Context): void {
  if (value instanceof Output && value.leftOut !== '' && finds(value.leftOut))
    context.doubt(
      "the program printed this on standard error, which is not read; give command() stream='both' or 'stdout'",
    )
}

/** After a failed search, notes a doubt if the substring looks like a regular expression and would match as one. */
export async function doubtPattern(text: string, searchText: string, context: Context): Promise<void> {
  const isLikeOne = /\w\|\w|^\^[A-Za-z]|\w\$$|\\[dsw]|\w\.\*\w/.test(searchText)
  if (!isLikeOne || context.element.syntax === 'xml' || context.formOf('substring') !== 'literal') return
  const { fits } = await import('../../java/regex/for-element.js')
  if (fits(text, searchText, context.element, { multiline: true }))
    context.doubt(`${quote(searchText)} is looked for as it is, and not as a pattern; write matches(…)`)
}
