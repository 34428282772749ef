/**
 * Replaces single characters, or a CRLF, in a text of any size. `replace` would chain a string for each match,
 * which for 64 MiB of matches takes more than a gibibyte.
 */
export const replaceFlat = (text: string, pattern: RegExp, replacement: string): string =>
  pattern.test(text)
    ? text.replace(/[^]{1,65536}\n?/g, (piece) => piece.split(pattern).join(replacement))
    : text
