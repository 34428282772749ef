import { sought } from '../../engine/declaring/attributes.js'
import { nameList } from '../../github/attributes.js'

/** Several arguments, a list, or one text with a pattern on each line or between commas. */
export const patternList = sought(nameList)

/** Whether a text may be more than a plain path, for which the pattern language need not be loaded. */
export const mayBePattern = (text: string): boolean => /[*?[({]/.test(text)
