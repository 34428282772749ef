import { GateError, NotYet, toGateError } from '../../support/errors.js'
import type { Position } from '../../support/position.js'
import { listSome } from '../../support/wording.js'
import { explainInterrupted } from './interrupted.js'
import { evaluateCondition } from './evaluate.js'
import { type Explanation, resultOf } from '../model/explanation.js'
import type { Node } from '../declaring/node.js'
import { type Check, worstResult } from '../model/raw-report.js'
import type { Project } from '../declaring/project.js'
import { StatementRunner, type Step, identityOfStatement } from './statements.js'
import type { AttemptScope, AttemptResult } from '../waiting/waiting.js'
import { raisedDoubts } from '../model/doubt.js'

/** The result of one attempt at an expression or an XML source. */
export interface Attempt extends AttemptResult {
  /** The checks or, if there are none, the tasks that set a property from a verdict. */
  checks: Check[]
  onlySetsOutputs: boolean
  reason: string
  properties: Map<string, string>
  unset: string[]
  /** The source's `else` message. */
  message?: string
}

export type AttemptRunner = (
  project: Project,
  scope: AttemptScope,
) => { done: Promise<Attempt>; soFar(): Attempt }

type CheckIdentity = Pick<Check, 'name' | 'named' | 'advisory' | 'at'>

/**
 * Turns a step's first doubt into an error, for `strict`. A wait retries that error unless the checker found the
 * doubt.
 */
function applyStrict(step: Step): Step {
  const [doubt] = step.doubts ?? []
  if (!doubt) return step
  const error = new (doubt.isFinal ? GateError : NotYet)(doubt.message, doubt)
  return { ...step, result: 'error', reason: doubt.message, error, final: doubt.isFinal ?? step.final }
}

/** Adds the checker's warnings to the first step as doubts, unless that step is already an error. */
const withWarnings = (step: Step, index: number, { warnings }: Project): Step =>
  index > 0 || step.result === 'error' || warnings.length === 0
    ? step
    : { ...step, doubts: [...warnings, ...(step.doubts ?? [])] }

export function combineSteps(steps: Step[], project: Project): Attempt {
  const checks = steps.filter(({ role }) => role === 'check')
  const found = (checks.length > 0 ? checks : steps).map((step, index) => withWarnings(step, index, project))
  const counted = project.run.strict ? found.map(applyStrict) : found
  const result = worstResult(counted)
  const deciding = counted.filter((step) => step.result === result)
  const reasons = deciding.map(({ reason }) => reason)
  return {
    result,
    final: counted.some((step) => step.final && step.result !== 'true'),
    checks: counted,
    onlySetsOutputs: checks.length === 0,
    reason: listSome(reasons, 3, '; '),
    properties: new Map(project.properties.decided),
    unset: [...project.properties.leftUnset.keys()],
  }
}

export const stepOf = (
  identity: CheckIdentity,
  found: Pick<Step, 'result' | 'reason' | 'final' | 'explanation' | 'error' | 'doubts'>,
): Step => ({
  ...identity,
  ...found,
  role: 'check',
  timedOut: false,
  attempts: 1,
})

export function failedStep(identity: CheckIdentity, thrown: unknown, [explanation]: Explanation[]): Step {
  const error = toGateError(thrown, identity.at)
  return stepOf(identity, { result: 'error', reason: error.message, final: !error.retry, explanation, error })
}

export function unfinishedStep(identity: CheckIdentity, open: Explanation[]): Step {
  const { trace, because } = explainInterrupted(open)
  return stepOf(identity, { result: 'false', reason: because, final: false, explanation: trace[0] })
}

export function expressionRunner(node: Node): AttemptRunner {
  const identity = { name: 'condition', named: false, advisory: false, at: node.element.at }
  return (project, scope) => {
    const trace: Explanation[] = []
    const step = evaluateCondition(node, { project, scope, trace, following: [] }).then(
      ({ holds, because, final, doubts }) =>
        stepOf(identity, {
          result: resultOf(holds),
          reason: because,
          final,
          explanation: trace[0],
          doubts: raisedDoubts(holds, doubts),
        }),
      (error) => failedStep(identity, error, trace),
    )
    return {
      done: step.then((found) => combineSteps([found], project)),
      soFar: () => combineSteps([unfinishedStep(identity, trace)], project),
    }
  }
}

const NOTHING_TO_DECIDE =
  'nothing here decides a result: add a condition, <fail>, <waitfor> or <condition>, or name a target that has one'

export function statementsRunner(
  runStatements: (runner: StatementRunner, project: Project) => Promise<void>,
  at: Position,
): AttemptRunner {
  const whole = { name: 'condition', named: false, advisory: false, at }
  return (project, scope) => {
    const runner = new StatementRunner({ project, scope, following: [] })
    const withCurrent = (step: (identity: CheckIdentity, trace: Explanation[]) => Step): Attempt => {
      const { current } = runner
      const identity = current ? identityOfStatement(current.element) : whole
      // Only a check has an output, even if another kind of statement has an id.
      identity.named &&= current?.isCheck ?? false
      return combineSteps([...runner.steps, step(identity, current?.trace ?? [])], project)
    }
    const run = async (): Promise<Attempt> => {
      await runStatements(runner, project)
      if (runner.steps.length > 0) return combineSteps(runner.steps, project)
      if (!runner.skipped) throw new GateError(NOTHING_TO_DECIDE, { at })
      return combineSteps([stepOf(whole, { result: 'true', reason: runner.skipped, final: false })], project)
    }
    return {
      done: run().catch((error) => withCurrent((identity, trace) => failedStep(identity, error, trace))),
      soFar: () => withCurrent(unfinishedStep),
    }
  }
}
