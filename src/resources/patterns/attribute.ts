import { asText } from '../../engine/model/reading.js'
import { isList } from '../../engine/model/value.js'
import { type AttributeType, searchTerm } from '../../engine/declaring/attributes.js'
import { splitItems } from '../../github/attributes.js'
import { GateError } from '../../support/errors.js'

/** Several arguments or a list. Each may hold several patterns, on lines of their own or between commas. */
export const patternList: AttributeType<string[]> = searchTerm({
  name: 'patterns',
  names: 'file',
  variadic: true,
  parse(value) {
    const patterns = (isList(value) ? value.flat() : [value]).map(asText).flatMap(splitItems)
    // No patterns would take in every file.
    if (patterns.length === 0) throw new GateError('it is empty; is a variable not set?')
    return patterns
  },
})
