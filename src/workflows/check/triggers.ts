// Finds the fields and functions in a gate that none of its workflow's events provides.
import type { Mismatch, Relation, Type } from '../../engine/model/types.js'
import { CONTEXT_TYPES } from '../../engine/checking/contexts.js'
import { findField, hasPayload } from '../../engine/checking/event-fields.js'
import { type Call, literalText } from '../../engine/declaring/call.js'
import { PULL_REQUEST_EVENTS, type When } from '../../engine/declaring/needs.js'
import { nearest } from '../../support/nearest.js'
import { listChoices } from '../../support/wording.js'
import { entriesOf, get } from '../yaml.js'
import { type CheckedGate, type Gate, type GateInWorkflow, placeOfCall, scalarsIn } from './gate.js'

/** The workflow's events, with `tag` for the push of a tag. Undefined where a calling workflow decides. */
export function eventsOf({ workflow: { isAction, triggers } }: GateInWorkflow): string[] | undefined {
  if (isAction || triggers.size === 0 || triggers.has('workflow_call')) return undefined
  return [...triggers].flatMap(([name, settings]) => {
    if (name !== 'push') return name
    const [branches, tags] = ['branches', 'tags'].map(
      (key) => get(settings, key) ?? get(settings, `${key}-ignore`),
    )
    return [...(branches || !tags ? ['push'] : []), ...(tags || !branches ? ['tag'] : [])]
  })
}

/** The events whose payloads the workflow can get. Undefined where that is not known. */
export function payloadsOf(gate: GateInWorkflow): string[] | undefined {
  const payloads = eventsOf(gate)?.map((event) => (event === 'tag' ? 'push' : event))
  return payloads?.every(hasPayload) ? payloads : undefined
}

export const dispatchInputsOf = ({ workflow }: GateInWorkflow): string[] => [
  ...entriesOf(get(workflow.triggers.get('workflow_dispatch'), 'inputs')).keys(),
]

export function isGiven({ with: wanted, startingWith = [''], without = [] }: When, call: Call): boolean {
  const argument = wanted ? call.argument(wanted) : undefined
  const text = literalText(argument) ?? argument?.start ?? ''
  const isThere = !wanted || (argument !== undefined && startingWith.some((start) => text.startsWith(start)))
  return isThere && without.every((key) => !call.argument(key))
}

const shown = (events: string[]): string =>
  listChoices(
    events.flatMap((event) => (event !== 'tag' ? event : events.includes('push') ? [] : 'the push of a tag')),
  )

/** The workflow always runs on GitHub's test merge of a pull request. On `closed` it would not. */
const isAlwaysMerge = ({ workflow: { triggers } }: Gate): boolean =>
  [...triggers.keys()].join() === 'pull_request' &&
  !scalarsIn(get(triggers.get('pull_request'), 'types')).some(({ text }) => text === 'closed')

const isAtStart = (relation: Relation): boolean => relation === 'equals' || relation === 'startsWith'

const narrowed = (name: string, lacks: NonNullable<Type['findMismatch']>): Record<string, Type> => {
  const type = CONTEXT_TYPES[name] as Type
  return {
    [name]: {
      ...type,
      findMismatch: (text, relation) => type.findMismatch?.(text, relation) ?? lacks(text, relation),
    },
  }
}

/** For a workflow that runs only on certain tags: reports that no such tag can start with `start`. */
function lacksTag(gate: Gate, events: string[], start: string): Mismatch | undefined {
  const filters = scalarsIn(get(gate.workflow.triggers.get('push'), 'tags')).map(({ text }) => text)
  const mayStart = (filter: string): boolean => {
    const plain = /^[\w./@-]*(?![?+])/.exec(filter)?.[0] ?? ''
    return filter.startsWith('[0-9]')
      ? /^(\d|$)/.test(start)
      : start.startsWith(plain) || plain.startsWith(start)
  }
  if (events.join() !== 'tag' || filters.length === 0 || filters.some(mayStart)) return undefined
  return { advice: `the workflow runs only for the tags ${listChoices(filters)}` }
}

/**
 * Narrows `github.ref` and `github.event_name` by the triggers. Not for a gate file, which other workflows may
 * share.
 */
export function contextTypesOf(gate: Gate): Record<string, Type> {
  const events = gate.step.inputs.has('file') ? [] : (eventsOf(gate) ?? [])
  const twins = ['pull_request', 'pull_request_target']
  const meant = twins.find((name) => events.includes(name))
  const advice = 'on a pull request it is refs/pull/N/merge, so ask github.base_ref or github.head_ref'
  return {
    ...narrowed('github.event_name', (text, relation) =>
      relation === 'equals' && meant && twins.includes(text) && !events.includes(text)
        ? { meant }
        : undefined,
    ),
    ...narrowed('github.ref', (text, relation) => {
      if (events.length > 0 && isAlwaysMerge(gate) && text.startsWith('refs/heads/')) return { advice }
      return isAtStart(relation) && text.startsWith('refs/tags/')
        ? lacksTag(gate, events, text.slice('refs/tags/'.length))
        : undefined
    }),
    ...narrowed('github.ref_name', (text, relation) =>
      isAtStart(relation) ? lacksTag(gate, events, text) : undefined,
    ),
  }
}

function whyNever(name: string, events: string[], gate: Gate): string | undefined {
  const [, context, field = '', key] = name.split('.')
  if (/^github\.(head|base)_ref$/.test(name) && !events.some((event) => PULL_REQUEST_EVENTS.includes(event)))
    return `${name} is set only for a pull request, and so is empty on ${shown(events)}`
  if (name === 'github.ref_name' && isAlwaysMerge(gate))
    return 'on a pull request github.ref_name is N/merge; for the branch, write github.head_ref'
  const payloads = payloadsOf(gate)
  if (context !== 'event' || !field || !payloads || findField([field]).isMissing) return undefined
  if (findField([field], payloads).isMissing)
    return `github.event.${field} is always absent, as the workflow runs only on ${shown(events)}`
  const inputs = dispatchInputsOf(gate)
  if (field !== 'inputs' || !key || inputs.some((input) => input.toLowerCase() === key.toLowerCase()))
    return undefined
  const meant = nearest(key, inputs)
  return `the workflow has no input ${key}, so this is always absent${meant ? `; did you mean ${meant}?` : ''}`
}

/** The gate tests which event it runs on, so it may skip the parts that do not apply. */
export const testsEventName = ({ usage }: CheckedGate): boolean =>
  usage.reads.some(({ name }) => name === 'github.event_name' || name === 'github.ref_type')

export function checkTriggers(gate: CheckedGate): void {
  const events = eventsOf(gate)
  if (!events || gate.isShared) return
  for (const read of gate.usage.reads) {
    const why = read.hasDefault || testsEventName(gate) ? undefined : whyNever(read.name, events, gate)
    if (why) gate.report('wrong-trigger', why, read)
  }
  for (const { definition, call } of gate.usage.calls) {
    const need = definition.needs?.events
    if (need && isGiven(need, call) && !events.some((event) => need.on.includes(event)))
      gate.report(
        'wrong-trigger',
        `${definition.name}() has no answer on ${shown(events)}; ${need.advice}`,
        placeOfCall(call),
      )
  }
}
