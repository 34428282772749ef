import { GateError, NoAnswer, NotYet } from './errors.js'

/** A fault in what was read that another attempt would repeat, and that Ant's `failonerror="false"` passes over. */
export class IgnorableError extends GateError {}

/** Only what is known to fail in Ant too, so that none of antgate's own refusals and limits is passed over. */
export const isIgnorable = (error: GateError): boolean =>
  error instanceof IgnorableError || (error instanceof NotYet && !(error instanceof NoAnswer))
