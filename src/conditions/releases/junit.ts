import { required } from '../../engine/declaring/attributes.js'
import { condition } from '../../engine/declaring/definition.js'
import { patternList } from '../../resources/patterns/attribute.js'

export const junit = condition({
  name: 'junit',
  summary:
    'JUnit XML reports show that some tests ran and none failed. It is an error if there is no report. Some failures leave no trace in a report, so check the status of the test step too.',
  example: "junit('reports/**/*.xml')",
  attributes: { patterns: required(patternList, 'The reports, as paths or patterns.') },
  positional: ['patterns'],
  evaluate: async ({ patterns }, context) =>
    (await import('./junit/judge-reports.js')).judgeReports(patterns, context),
})
