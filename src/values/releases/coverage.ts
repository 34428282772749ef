import { NUMBER } from '../../engine/answers/types.js'
import { valueFunction } from '../../engine/declaring/definition.js'
import { sourceAttributes, sourceOf, sourceSlot } from '../data/source.js'

export const coverage = valueFunction({
  name: 'coverage',
  summary:
    'The percentage of lines that a Cobertura, JaCoCo or lcov report counts as covered, or of statements in a Go profile.',
  example: "coverage('lcov.info') >= 80",
  gives: NUMBER,
  pure: true,
  attributes: sourceAttributes,
  positional: ['file'],
  children: sourceSlot,
  async evaluate(input, context) {
    const { coverageIn } = await import('./reports/coverage.js')
    return coverageIn(await sourceOf(input, context), context)
  },
})
