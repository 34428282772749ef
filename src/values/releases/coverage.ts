import { NUMBER } from '../../engine/model/types.js'
import { oneOf, optional } from '../../engine/declaring/attributes.js'
import { valueFunction } from '../../engine/declaring/definition.js'
import { reportParts } from './reports/input.js'

export const coverage = valueFunction({
  ...reportParts,
  name: 'coverage',
  summary:
    "The percentage of covered lines or branches in lcov, Cobertura, JaCoCo, Clover, istanbul JSON or coverage.py JSON reports. For Go profiles it counts statements. A file that appears in several reports counts once. Two entries are the same file if their paths resolve to the same file, from the report's folder or a parent. If the file is not on disk, they must have the same absolute path, or the same name and lines. Entries with no named function in common are different files, except in C, C++, Rust and Swift.",
  example: "coverage('packages/*/coverage/lcov.info') >= 80",
  gives: NUMBER,
  attributes: {
    ...reportParts.attributes,
    of: optional(oneOf('lines', 'branches'), 'What to count.', 'lines'),
  },
  evaluate: async (input, context) =>
    (await import('./reports/coverage/percentage.js')).percentageOf(input, input.of, context),
})
