import { GateError, NoAnswer, NotYet } from './errors.js'

/** An error in the data that another attempt would repeat, and that Ant's `failonerror="false"` ignores. */
export class IgnorableError extends GateError {}

/** Only errors that Ant has too can be ignored, so that antgate's own restrictions and limits are always reported. */
export const isIgnorable = (error: GateError): boolean =>
  error instanceof IgnorableError || (error instanceof NotYet && !(error instanceof NoAnswer))
