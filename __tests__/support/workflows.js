import { NoOperationTraceWriter, parseWorkflow } from '@actions/workflow-parser'
import { parseAction } from '@actions/workflow-parser/actions/action-parser'

const messagesOf = ({ context }) => context.errors.getErrors().map(({ message }) => message)

/** What GitHub's own parser objects to. */
export const workflowErrors = (content) =>
  messagesOf(parseWorkflow({ name: 'workflow.yml', content }, new NoOperationTraceWriter()))
export const actionErrors = (content) =>
  messagesOf(parseAction({ name: 'action.yml', content }, new NoOperationTraceWriter()))
