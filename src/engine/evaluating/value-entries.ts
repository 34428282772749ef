import { toGateError } from '../../support/errors.js'
import { quote } from '../../support/wording.js'
import { labelOfValue } from '../../syntax/tree.js'
import type { Explanation } from '../model/explanation.js'
import { asTextOrJson } from '../model/json.js'
import { describeValue, isList, Output, RichValue, type Value } from '../model/value.js'
import { classifyOperand, type Node } from '../declaring/node.js'
import type { Project } from '../declaring/project.js'
import { reportAbsent } from '../declaring/use.js'
import type { Binding } from '../state/bindings.js'
import type { AttemptScope } from '../waiting/waiting.js'
import { type AttemptRunner, combineSteps, failedStep, stepOf, unfinishedStep } from './attempt.js'
import { SideEffectError } from './effects.js'
import { bindingOf, evaluateValue, resolveExpression } from './evaluate.js'
import { applyProvenance, reporterAt } from './operands.js'
import { explain } from './trace.js'

export interface ValueEntry {
  node: Node
  /** The value entries that must be evaluated first. */
  uses: string[]
  /** Another entry uses the value, so that entry decides how an absence is treated. */
  isUsed: boolean
  /** Only expressions use the value, so they decide whether a failed program is an error. The output is then empty. */
  mayFail: boolean
}

interface Evaluated extends Binding {
  explanation: Explanation | undefined
  because: string
  output: string
}

const identityOf = ({ element }: Node) => ({ name: 'value', named: false, advisory: false, at: element.at })

function describeOutput(value: Value, output: string): string {
  if (!isList(value)) return value instanceof RichValue && value.items ? quote(output) : describeValue(value)
  return value.length > 0 ? `${describeValue(value)}: ${quote(output)}` : describeValue(value)
}

/** The `name = …` entries of a checklist. Each is evaluated once per `AttemptGroup`. */
export class ValueEntries {
  private readonly latest = new Map<string, Evaluated>()

  constructor(private readonly entries: ReadonlyMap<string, ValueEntry>) {}

  /** Returns the entry's output from its latest evaluation. */
  output(name: string): string | undefined {
    return this.latest.get(name)?.output
  }

  /** Creates the runner of the value entry itself, whose result is true once the entry has a value. */
  runnerFor(name: string): AttemptRunner {
    const identity = identityOf(this.entry(name).node)
    return (project, scope) => {
      const trace: Explanation[] = []
      const step = this.get(name, project, scope, trace).then(
        ({ because, explanation, mayDiffer }) => {
          const doubts = this.entry(name).isUsed ? [] : explanation?.doubts
          return stepOf(identity, { result: 'true', reason: because, final: !mayDiffer, explanation, doubts })
        },
        (error) => failedStep(identity, error, trace),
      )
      return {
        done: step.then((found) => combineSteps([found], project)),
        soFar: () => combineSteps([unfinishedStep(identity, trace)], project),
      }
    }
  }

  /** Wraps a check's runner so that the values it uses are evaluated first. XML reads those values as properties. */
  withValues(names: string[], runner: AttemptRunner, isXml: boolean): AttemptRunner {
    const [first] = names
    if (first === undefined) return runner
    const identity = identityOf(this.entry(first).node)
    return (project, scope) => {
      const trace: Explanation[] = []
      let soFar = () => combineSteps([unfinishedStep(identity, trace)], project)
      const done = this.bind(names, project, scope, trace).then(
        () => {
          for (const name of isXml ? names : []) {
            project.properties.set(
              name,
              asTextOrJson(applyProvenance(project.values.get(name), { project })?.value ?? ''),
            )
            project.doubts.takeSince(0)
          }
          const attempt = runner(project, scope)
          soFar = () => attempt.soFar()
          return attempt.done
        },
        (error) => {
          const failedName = names.find((name) => !project.values.has(name))
          const reason = `needs the value ${failedName}, which is an error`
          return combineSteps([{ ...failedStep(identity, error, []), reason }], project)
        },
      )
      return { done, soFar: () => soFar() }
    }
  }

  private entry(name: string): ValueEntry {
    return this.entries.get(name) as ValueEntry
  }

  private async bind(
    names: string[],
    project: Project,
    scope: AttemptScope,
    trace: Explanation[],
  ): Promise<void> {
    for (const name of names) {
      if (!project.values.has(name)) project.values.set(name, await this.get(name, project, scope, trace))
    }
  }

  private get(name: string, project: Project, scope: AttemptScope, trace: Explanation[]): Promise<Evaluated> {
    const { values } = project.group
    const shared = values.get(name) as Promise<Evaluated> | undefined
    if (shared) return shared
    const evaluation = this.evaluate(name, project, scope, trace).catch((error: unknown) => {
      // The other attempts that share this promise are about to be aborted too, and must not report the abort as an
      // error.
      if (scope.signal.aborted) return new Promise<never>(() => undefined)
      const latest = this.latest.get(name)
      if (latest && error instanceof SideEffectError) return latest
      throw error
    })
    values.set(name, evaluation)
    return evaluation
  }

  private async evaluate(
    name: string,
    project: Project,
    scope: AttemptScope,
    trace: Explanation[],
  ): Promise<Evaluated> {
    const { node, uses, isUsed, mayFail } = this.entry(name)
    await this.bind(uses, project, scope, trace)
    const { changes, doubts } = project
    const [before, mark] = [changes.count, doubts.mark]
    trace.length = 0
    const outer = { project, scope, trace, following: [] }
    const { value, output, reasonNotes, because } = await explain(node, outer, async (frame) => {
      const value = await evaluateValue(node, frame)
      const reasonNotes = [...(frame.open?.reasonNotes ?? [])]
      try {
        reportAbsent(value, isUsed ? 'explicit' : 'text', reporterAt(node.element.at, frame))
        const outputValue = mayFail && value instanceof Output && value.hasFailed ? '' : value
        const output = asTextOrJson(outputValue)
        const label = labelOfValue(node.element)
        return {
          holds: true,
          label,
          reason: `is ${describeOutput(outputValue, output)}`,
          value,
          output,
          reasonNotes,
        }
      } catch (error) {
        throw Object.assign(toGateError(error, node.element.at), { retry: changes.count !== before })
      }
    })
    project.run.secrets.addUnread(name, output)
    const mayDiffer = changes.count !== before
    const form = classifyOperand({ from: 'node', node }, (each) => bindingOf(each, outer))
    const element = resolveExpression(node.element, outer)
    const evaluated: Evaluated = {
      value,
      output,
      form,
      element,
      reasonNotes,
      because,
      mayDiffer,
      doubts: doubts.takeSince(mark),
      explanation: trace[0],
    }
    this.latest.set(name, evaluated)
    return evaluated
  }
}
