import { listOf, NUMBER, orAbsent, recordOf, TEXT } from '../../engine/model/types.js'
import { oneOf } from '../../engine/checking/contexts.js'
import { valueFunction } from '../../engine/declaring/definition.js'
import { reportParts } from './reports/input.js'
import { LEVELS } from './reports/sarif/levels.js'

export const sarif = valueFunction({
  ...reportParts,
  name: 'sarif',
  summary:
    'The open findings in SARIF 2.1 reports. It leaves out results that are suppressed, unless a suppression is rejected or under review; those of the kinds `pass`, `notApplicable` and `informational`; and those whose `baselineState` is `absent`. It is an error if a report is missing, or says that its scan failed.',
  example: "all(sarif('results/*.sarif'), f => f.level != 'error')",
  gives: listOf(
    recordOf('finding', {
      rule: TEXT,
      level: { ...oneOf(...LEVELS), ...TEXT },
      severity: orAbsent(NUMBER),
      file: TEXT,
      line: orAbsent(NUMBER),
      message: TEXT,
    }),
  ),
  evaluate: async (input, context) =>
    (await import('./reports/sarif/findings.js')).listFindings(input, context),
})
