import { asText } from '../../engine/model/reading.js'
import { isList } from '../../engine/model/value.js'
import { type AttributeType, searchTerm } from '../../engine/declaring/attributes.js'
import { splitItems } from '../../github/attributes.js'
import { GateError } from '../../support/errors.js'

/** Accepts several arguments or a list. Each item may hold several patterns, separated by line ends or commas. */
export const patternList: AttributeType<string[]> = searchTerm({
  name: 'patterns',
  names: 'file',
  variadic: true,
  parse(value) {
    const patterns = (isList(value) ? value.flat() : [value]).map(asText).flatMap(splitItems)
    // An empty list of patterns would match every file.
    if (patterns.length === 0) throw new GateError('it is empty; is a variable not set?')
    return patterns
  },
})
