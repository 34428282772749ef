const LONGEST_QUOTE = 200

export const isQuotable = (text: string): boolean => text.length <= LONGEST_QUOTE

/**
 * Shows a value in a message, whole or not at all: the runner masks only whole secrets,
 * so a shortened or re-escaped value could leak one.
 */
export const quote = (text: string): string =>
  isQuotable(text) ? `'${text}'` : `a text of ${text.length} characters`

export const plural = (count: number, noun: string, nouns = `${noun}s`): string =>
  `${count} ${count === 1 ? noun : nouns}`

/** Formats a list as `a, b, c and 4 more`. */
export function listSome(items: readonly string[], most = 5, separator = ', '): string {
  const shown = items.slice(0, most).join(separator)
  return items.length > most ? `${shown} and ${items.length - most} more` : shown
}

/** Formats a list as `a, b or c`. */
export const listChoices = (items: readonly string[]): string =>
  items.length > 1 ? `${items.slice(0, -1).join(', ')} or ${items.at(-1)}` : items.join('')

/** Returns a sentence ending that explains how two texts differ if they look the same, and otherwise empty text. */
export function hiddenDifference(a: string, b: string): string {
  if (a === b) return ''
  if (a.normalize() === b.normalize()) return '; the difference is in how accents are composed'
  const visible = (text: string): string => text.replace(/[\s\u200b-\u200f]/g, '')
  return visible(a) === visible(b) ? '; the difference is in white space' : ''
}
