/** A pattern or text that Java rejects, or one for which its answer cannot be reproduced. */
export class DateError extends Error {
  override name = 'DateError'
}
