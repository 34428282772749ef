import { GateError, toGateError } from '../../support/errors.js'
import { MAX_DEPTH } from '../../support/limits.js'
import { placeOf } from '../../support/position.js'
import { type Element, rawAttribute } from '../../syntax/tree.js'
import { isGuard } from '../validating/bind.js'
import { CheckNames } from '../validating/check-names.js'
import type { RunOptions } from '../declaring/context.js'
import type { StatementPlace } from '../declaring/definition.js'
import { createExpander, evaluateCondition, evaluateNode } from './evaluate.js'
import { type Explanation, resultOf, type TaskVerdict } from '../model/explanation.js'
import type { Frame, StatementHost } from './frame.js'
import { CONDITION, TASK } from '../declaring/kinds.js'
import type { Check } from '../model/raw-report.js'
import { explain } from './trace.js'
import { bindStatement, findStatement, isCheck } from '../validating/validate.js'
import { raisedDoubts } from '../model/doubt.js'

export interface Step extends Check {
  role: TaskVerdict['role']
  final: boolean
}

export function identityOfStatement(element: Element): Pick<Check, 'name' | 'named' | 'at' | 'advisory'> {
  const id = rawAttribute(element, 'id')
  const name = id ?? `${element.name} (line ${placeOf(element.at).line})`
  return { name, named: id !== undefined, at: element.at, advisory: false }
}

/** Runs XML statements in order, and collects the verdicts of the checks and of the tasks that set properties. */
export class StatementRunner implements StatementHost {
  readonly steps: Step[] = []
  /** The statement that is running, or that an error stopped, and its explanation so far. */
  current?: { element: Element; isCheck: boolean; trace: Explanation[] }
  /** The reason why statements were skipped, if any were. */
  skipped?: string
  /** A check has ended the source, so no further statement runs. */
  stopped = false
  private readonly names = new CheckNames()
  private depth = 0
  /**
   * The change count when the outermost statement began. What that statement reads may decide whether a nested one
   * runs.
   */
  private outerStart = 0

  constructor(private readonly frame: Omit<Frame, 'trace' | 'host'>) {}

  async run(statements: Element[], { inProject = true, skipped }: RunOptions): Promise<void> {
    if (this.depth >= MAX_DEPTH)
      throw new GateError(`statements are nested deeper than the limit of ${MAX_DEPTH} levels`)
    this.skipped ??= skipped
    const outer = this.current
    const { properties } = this.frame.project
    this.depth++
    properties.enterBlock()
    for (const [index, element] of statements.entries()) {
      if (this.stopped) break
      const place = { inProject, isLast: index === statements.length - 1 }
      if (skipped) this.skip(element, place, skipped)
      else await this.runOne(element, place).catch((error) => Promise.reject(toGateError(error, element.at)))
    }
    this.frame.project.changes.closeStatement()
    properties.leaveBlock()
    this.depth--
    this.current = outer
  }

  /** Records a skipped `<fail>` as a passed check. */
  private skip(element: Element, place: StatementPlace, why: string): void {
    const definition = findStatement(element, place, this.frame.project.registry)
    if (definition?.isBlock) for (const inner of element.children) this.skip(inner, place, why)
    if (definition?.kind !== TASK || !isCheck(definition, element)) return
    const explanation: Explanation = {
      name: element.name,
      result: 'true',
      reason: `was not reached: ${why}`,
      at: element.at,
      children: [],
    }
    this.record(
      element,
      { role: 'check', holds: true, reason: '', because: `${element.name} ${explanation.reason}` },
      explanation,
    )
  }

  private async runOne(element: Element, place: StatementPlace): Promise<void> {
    const { changes, doubts, registry } = this.frame.project
    const trace: Explanation[] = []
    const frame: Frame = { ...this.frame, trace, host: this }
    const expander = createExpander(frame)
    const definition = findStatement(element, place, registry)
    this.current = { element, trace, isCheck: definition !== undefined && isCheck(definition, element) }
    changes.closeStatement()
    doubts.takeSince(0)
    if (this.depth === 1) this.outerStart = changes.count
    if (!(await expander.isEnabled(element.attributes.filter(isGuard)))) {
      return this.skip(element, place, 'its if: or unless: rules it out')
    }
    const node = await expander.expandNode(bindStatement(element, place, registry))
    if (node.definition.kind === CONDITION) {
      const verdict = await evaluateCondition(node, frame)
      changes.closeStatement(false)
      this.record(element, { ...verdict, role: 'check' }, trace[0])
    } else if (node.definition.kind === TASK) {
      const verdict = await explain(
        node,
        frame,
        (inner) => evaluateNode(node, inner) as Promise<TaskVerdict | void>,
      )
      if ('role' in verdict) this.record(element, verdict, trace[0])
    }
  }

  private record(
    element: Element,
    verdict: TaskVerdict & { because: string },
    explanation: Explanation | undefined,
  ): void {
    const { role, holds, because, stop = false, timedOut = false, attempts = 1 } = verdict
    const identity = identityOfStatement(element)
    identity.named &&= role === 'check'
    if (identity.named) this.names.claim(identity.name, element.at)
    const final = this.frame.project.changes.count === this.outerStart
    this.steps.push({
      ...identity,
      role,
      result: resultOf(holds),
      reason: because,
      final,
      explanation,
      doubts: raisedDoubts(holds, this.frame.project.doubts.since(0)),
      timedOut,
      attempts,
    })
    this.stopped ||= stop
  }
}
