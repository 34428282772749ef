import { NUMBER } from '../../engine/model/types.js'
import { oneOf, optional } from '../../engine/declaring/attributes.js'
import { valueFunction } from '../../engine/declaring/definition.js'
import { reportParts } from './reports/input.js'

export const coverage = valueFunction({
  ...reportParts,
  name: 'coverage',
  summary:
    "The percentage of lines or branches that lcov, Cobertura, JaCoCo or Clover reports, or istanbul's or coverage.py's JSON, count as covered; of Go profiles, that of statements. A file that several reports hold counts once. Two entries are one file if their paths lead to the same place, from the report's folder or one above it; where the file is not on disk, if they have the same absolute path, or the same name and lines. Entries whose named functions all differ are two files, except in C, C++, Rust and Swift.",
  example: "coverage('packages/*/coverage/lcov.info') >= 80",
  gives: NUMBER,
  attributes: {
    ...reportParts.attributes,
    of: optional(oneOf('lines', 'branches'), 'What to count.', 'lines'),
  },
  evaluate: async (input, context) =>
    (await import('./reports/coverage/percentage.js')).percentageOf(input, input.of, context),
})
