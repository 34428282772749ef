import { required, textType } from '../../engine/declaring/attributes.js'
import { condition } from '../../engine/declaring/definition.js'
import { GateError } from '../../support/errors.js'
import { quote } from '../../support/wording.js'
import { ref, repo } from '../../github/attributes.js'

const workflowFile = textType('text', (text) => {
  const name = text.replace(/^(\.\/)?\.github\/workflows\//, '')
  if (/^([^/\\]+\.ya?ml|\d+)$/.test(name)) return name
  throw new GateError(`${quote(text)} is not the file name of a workflow, such as ci.yml`)
})

export const workflow = condition({
  name: 'workflow',
  summary: "A workflow's latest run for the commit succeeded.",
  example: "workflow('ci.yml')",
  attributes: { file: required(workflowFile, 'Its file in `.github/workflows`, or its id.'), ref, repo },
  positional: ['file'],
  evaluate: async (input, context) => (await import('./lookups.js')).judgeWorkflow(input, context),
})
