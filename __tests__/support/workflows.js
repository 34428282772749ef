import { NoOperationTraceWriter, parseWorkflow } from '@actions/workflow-parser'
import { parseAction } from '@actions/workflow-parser/actions/action-parser'

const messagesOf = ({ context }) => context.errors.getErrors().map(({ message }) => message)

/** Returns the errors that GitHub's own parser reports. */
export const workflowErrors = (content) =>
  messagesOf(parseWorkflow({ name: 'workflow.yml', content }, new NoOperationTraceWriter()))
export const actionErrors = (content) =>
  messagesOf(parseAction({ name: 'action.yml', content }, new NoOperationTraceWriter()))
