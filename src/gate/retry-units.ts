import type { Node } from '../engine/declaring/node.js'
import type { Run } from '../engine/declaring/project.js'
import { type AttemptRunner, expressionRunner } from '../engine/evaluating/attempt.js'
import { withMessage } from '../engine/evaluating/messages.js'
import { SharedVerdict } from '../engine/evaluating/shared-verdict.js'
import type { RetryUnit } from '../engine/evaluating/retry-unit.js'
import { ValueEntries } from '../engine/evaluating/value-entries.js'
import type { CheckReader } from '../engine/state/bindings.js'
import { severityOf } from '../support/problems.js'
import { rootsIn } from '../syntax/names.js'
import type { Parsed } from '../syntax/parse.js'
import type { Element } from '../syntax/tree.js'
import { prepareBuild } from '../tasks/project/build.js'
import type { Part } from './check-source.js'
import { orderAfterPrograms } from './program-order.js'

export function treesOf(parsed: Parsed): Element[] {
  const bodies = parsed.kind === 'single' ? [parsed.body] : parsed.entries.map(({ body }) => body)
  return bodies.flatMap((body) => [
    ...(body.syntax === 'xml' ? body.elements : [body.element]),
    ...(body.message ? [body.message] : []),
  ])
}

/** Wraps a runner so that it adds the checker's warnings, as doubts, and the `else` message. */
function withWarningsAndMessage(runner: AttemptRunner, { problems, message }: Part): AttemptRunner {
  const warnings = problems.flatMap(({ code, message, at }) =>
    severityOf(code) === 'warning' ? { message, at, evenIfFalse: true, isFinal: true } : [],
  )
  const warned: AttemptRunner = (project, scope) => runner(Object.assign(project, { warnings }), scope)
  return message ? withMessage(warned, message) : warned
}

function valueEntriesOf(parts: Part[]): ValueEntries {
  const used = new Set(parts.flatMap(({ values }) => values))
  const inXml = new Set(parts.flatMap(({ body, values }) => (body.syntax === 'xml' ? values : [])))
  const operands = new Set(
    parts.flatMap(({ body }) => (body.syntax === 'xml' ? [] : [...rootsIn(body.element)])),
  )
  return new ValueEntries(
    new Map(
      parts.flatMap(({ entry, nodes: [node], values, message }) => {
        if (!entry?.isValue || !node) return []
        const { name } = entry
        const mayFail = operands.has(name) && !inXml.has(name) && !message
        return [[name, { node, uses: values, isUsed: used.has(name), mayFail }]]
      }),
    ),
  )
}

/** Creates a `SharedVerdict` for each check that another entry refers to, and registers it at each reference. */
function shareVerdicts(parts: Part[], { namedChecks }: Run): Map<string, SharedVerdict> {
  const verdicts = new Map<string, SharedVerdict>()
  for (const { name, reader } of parts.flatMap(({ checks }) => checks)) {
    const verdict = verdicts.get(name) ?? new SharedVerdict(name)
    verdicts.set(name, verdict)
    namedChecks.set(reader, (namedChecks.get(reader) ?? new Map<string, CheckReader>()).set(name, verdict))
  }
  return verdicts
}

/** Builds the units that run a source which has been checked and has no fatal error. */
export function toRetryUnits(parts: Part[], target: string | undefined, run: Run): RetryUnit[] {
  const [values, verdicts] = [valueEntriesOf(parts), shareVerdicts(parts, run)]
  const order = orderAfterPrograms(parts, run)
  return parts.map((part): RetryUnit => {
    const { entry, body, nodes } = part
    const place = {
      entry,
      after: order.get(part) ?? [],
      usesOthers: part.values.length + part.checks.length > 0,
    }
    if (entry?.isValue)
      return {
        ...place,
        runAttempt: withWarningsAndMessage(values.runnerFor(entry.name), part),
        output: () => values.output(entry.name),
      }
    const own =
      body.syntax === 'xml' ? prepareBuild(body.elements, target) : expressionRunner(nodes[0] as Node)
    return {
      ...place,
      runAttempt: withWarningsAndMessage(values.withValues(part.values, own, body.syntax === 'xml'), part),
      verdict: verdicts.get(entry?.name ?? ''),
    }
  })
}
