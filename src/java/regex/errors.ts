/**
 * A pattern that Java rejects, a pattern that cannot be translated exactly, or a match that had to be
 * stopped.
 */
export class RegexError extends Error {
  override name = 'RegexError'
}

/** A pattern that Java rejects too. */
export class InvalidRegex extends RegexError {}

/** Positions count characters from 1. */
export function invalid(position: number, cause: string): RegexError {
  return new InvalidRegex(`invalid regular expression at position ${position}: ${cause}`)
}

/** Java may accept this pattern, but JavaScript would give it another meaning. */
export function unsupported(position: number, construct: string): RegexError {
  return new RegexError(
    `unsupported regular expression at position ${position}: ${construct} cannot be matched the way Java does`,
  )
}
