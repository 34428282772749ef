/** Java's SimpleDateFormat, as Ant uses it. */
export { DateError } from './errors.js'
export { formatJavaDate, type FormatOptions } from './format.js'
export { parseJavaDate, type ParseOptions } from './parse.js'

/** The default pattern of `<islastmodified>` and of the date selectors. */
export const ANT_DATE_TIME_PATTERN = 'MM/dd/yyyy hh:mm a'

/** The pattern that `<islastmodified>` tries when the default pattern does not match. The selectors do not. */
export const ANT_DATE_TIME_SECONDS_PATTERN = 'MM/dd/yyyy hh:mm:ss a'
