/** Java's `String.trim`: strips control characters and spaces, but no other Unicode blanks. */
export function javaTrim(text: string): string {
  let start = 0
  let end = text.length
  while (start < end && text.charCodeAt(start) <= 32) start++
  while (end > start && text.charCodeAt(end - 1) <= 32) end--
  return text.slice(start, end)
}

function foldCharacter(character: string): string {
  const upper = character.toUpperCase()
  // Java maps one character to one, so ß stays ß, and İ lowers to a plain i.
  const [lower = character] = (upper.length === character.length ? upper : character).toLowerCase()
  return lower
}

/** Normalises letter case, so that texts which `equalsIgnoreCase` finds equal become identical. */
export const foldCase = (text: string): string =>
  /^[ -~]*$/.test(text) ? text.toLowerCase() : text.replace(/./gsu, foldCharacter)

/** Java's `String.equalsIgnoreCase`. */
export function equalsIgnoreCase(a: string, b: string): boolean {
  return a.length === b.length && foldCase(a) === foldCase(b)
}

/** Parses a boolean as Ant does: `true`, `yes` and `on` are true in any letter case, and everything else is false. */
export const isAntTrue = (text: string): boolean => /^(true|yes|on)$/i.test(text)

export const isAntFalse = (text: string): boolean => /^(false|no|off)$/i.test(text)
