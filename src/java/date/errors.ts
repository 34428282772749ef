/** A pattern or text that Java rejects, or for which Java's result cannot be reproduced. */
export class DateError extends Error {
  override name = 'DateError'
}
