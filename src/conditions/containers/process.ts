import { integer, required, searchTerm, textType } from '../../engine/declaring/attributes.js'
import { condition } from '../../engine/declaring/definition.js'
import { GateError } from '../../support/errors.js'

const processId = textType('integer', (value, scope) => {
  const pid = integer.parse(value.trim(), scope)
  // The OS treats a PID of 0 or below as a process group.
  if (pid < 1) throw new GateError(`${pid} is not a process id, which is 1 or more`)
  return pid
})

const REASONS = {
  running: 'is running',
  zombie: 'has ended, though its parent has not collected it yet',
  gone: 'is not running',
}

export const processCondition = condition({
  name: 'process',
  summary: 'A process with this id is running.',
  example: "process(read('server.pid'))",
  attributes: { pid: required(searchTerm(processId), 'The process id.') },
  positional: ['pid'],
  async evaluate({ pid }, { project }) {
    const { stateOfProcess } = await import('../../support/process-tree.js')
    const state = stateOfProcess(pid, project.platform)
    return { holds: state === 'running', reason: `${pid} ${REASONS[state]}`, final: state !== 'running' }
  },
})
