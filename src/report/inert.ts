import { UNPRINTABLE } from '../support/unprintable.js'

const NAMED: Record<string, string> = { '\n': '\\n', '\r': '\\r' }

const spell = (character: string): string =>
  NAMED[character] ?? `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`

/**
 * One line that is only text. The runner obeys `##[…]` anywhere in a line, so that is broken up here.
 * It obeys `::…::` only at the start of one, so every line of the log starts with a mark of ours.
 */
export const inert = (text: string): string => text.replace(UNPRINTABLE, spell).replaceAll('##[', '## [')

/** JSON that means the same, but holds nothing that a runner or a terminal would obey. */
export function inertJson(value: unknown, indent?: number): string {
  return JSON.stringify(value, undefined, indent)
    .replace(UNPRINTABLE, (character) => (character === '\n' ? character : spell(character)))
    .replaceAll('##[', '#\\u0023[')
}

/** Escapes only what HTML would act on, and a Markdown link, since the runner cannot mask a secret that has been escaped. */
export const inertHtml = (text: string): string =>
  text
    .replace(/&(?=#|\w+;)/g, '&amp;')
    .replace(/<(?![\s=\d])/g, '&lt;')
    .replaceAll('](', ']&#40;')
