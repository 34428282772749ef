import { UNPRINTABLE } from '../support/unprintable.js'

const NAMED: Record<string, string> = { '\n': '\\n', '\r': '\\r' }

const escapeCharacter = (character: string): string =>
  NAMED[character] ?? `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`

/**
 * Escapes text to one line that the runner and terminals treat as plain text. The runner interprets `##[…]`
 * anywhere in a line, so that is broken up here. It interprets `::…::` only at the start, so callers prefix every
 * log line.
 */
export const escapeLine = (text: string): string =>
  text.replace(UNPRINTABLE, escapeCharacter).replaceAll('##[', '## [')

/** Serialises to equivalent JSON that contains no runner command or terminal control sequence. */
export function toSafeJson(value: unknown, indent?: number): string {
  return JSON.stringify(value, undefined, indent)
    .replace(UNPRINTABLE, (character) => (character === '\n' ? character : escapeCharacter(character)))
    .replaceAll('##[', '#\\u0023[')
}

/** Escapes only what HTML would interpret, and Markdown links, because the runner cannot mask an escaped secret. */
export const escapeHtml = (text: string): string =>
  text
    .replace(/&(?=#|\w+;)/g, '&amp;')
    .replace(/<(?![\s=\d])/g, '&lt;')
    .replaceAll('](', ']&#40;')
