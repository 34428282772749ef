import { nearest } from '../../support/nearest.js'
import { fieldOfList, isIndex, lookUp, markAsEvent, noSuchField } from '../model/fields.js'
import { ANY, DATA, itemTypeOf, NUMBER, orAbsent, type Type } from '../model/types.js'
import type { Value } from '../model/value.js'
import type { Call } from '../declaring/call.js'
import type { Run } from '../declaring/project.js'
import { typeOfEventField } from './contexts.js'

/** Reports a problem with the last field of a path. */
export type FieldReport = (code: Parameters<Call['report']>[0], message: string, meant?: string) => void

/** Returns null where the path exists but has no single value, as after a `*`. */
function valueAt(value: Value | null | undefined, [key, ...rest]: readonly string[]): unknown {
  if (key === undefined) return value
  if (value === undefined || value === null) return undefined
  if (key !== '*') return valueAt(lookUp(markAsEvent(value), key), rest)
  if (typeof value !== 'object') return undefined
  const items = Object.values(value) as Value[]
  return rest.length === 0 || items.some((item) => valueAt(item, rest) !== undefined) ? null : undefined
}

/** The current event may be newer than the schemas, and reading it saves loading them. */
function findInEvent(
  path: readonly string[],
  { sources }: Run,
): { isMissing: false; isList: boolean } | undefined {
  try {
    const found = valueAt(sources[0]?.get('github.event'), path)
    return found === undefined ? undefined : { isMissing: false, isList: Array.isArray(found) }
  } catch {
    return undefined
  }
}

async function eventField(
  { eventPath: owner = [], fetched }: Type,
  key: string,
  ownerLabel: string,
  run: Run,
  report: FieldReport,
): Promise<Type> {
  const eventPath = [...owner, key]
  const found = findInEvent(eventPath, run) ?? (await import('./event-fields.js')).findField(eventPath)
  if (!found.isMissing)
    return {
      ...DATA,
      ...typeOfEventField(eventPath),
      kinds: found.isList ? ['list', 'absent'] : DATA.kinds,
      eventPath,
      fetched,
    }
  const asked = fetched ? `${ownerLabel}.${key}` : ['github.event', ...eventPath].join('.')
  const { others } = found
  const meant = nearest(key, others) ?? others.find((other) => key.toLowerCase().endsWith(`_${other}`))
  if (others.join() === '*') report('event-field', fieldOfList(asked, 'a list', key), `*.${key}`)
  else
    report(
      'event-field',
      `no ${fetched ?? 'event'} has ${asked}${meant ? `; did you mean ${meant}?` : ''}`,
      meant,
    )
  return DATA
}

/** The fields that a type is known to have. `events` narrows those of the event. */
export async function listFields(owner: Type, events?: string[]): Promise<[string, Type][]> {
  const { fields, eventPath, fetched, item } = owner
  if (fields) return Object.entries(fields)
  if (eventPath) {
    const names = (await import('./event-fields.js')).fieldsBelow(eventPath, fetched ? undefined : events)
    return names.map((name) => [name, typeOfEventField([...eventPath, name]) ?? DATA])
  }
  return item ? Object.entries({ '*': owner, length: NUMBER }) : []
}

/** `key` is undefined where it is computed. */
export async function fieldType(
  owner: Type,
  key: string | number | undefined,
  ownerLabel: string,
  run: Run,
  report: FieldReport,
): Promise<Type> {
  const { kinds, fields, eventPath } = owner
  if (key === undefined) return kinds.includes('element') && !kinds.includes('version') ? DATA : ANY
  if (eventPath) return eventField(owner, String(key), ownerLabel, run, report)
  const asked = typeof key === 'number' ? `${ownerLabel}[${key}]` : `${ownerLabel}.${key}`
  const only = (type: Type): Type => (kinds.includes('absent') ? orAbsent(type) : type)
  if (fields) {
    if (Object.hasOwn(fields, key)) return only(fields[key] as Type)
    const names = Object.keys(fields)
    report('unknown-field', noSuchField(asked, key, names), nearest(String(key), names))
    return ANY
  }
  if (kinds.some((kind) => ['record', 'element', 'version', 'moment'].includes(kind)))
    return kinds.includes('version') || kinds.includes('moment') ? ANY : DATA
  if (key === 'length' && kinds.some((kind) => ['list', 'text', 'output'].includes(kind))) return only(NUMBER)
  if (kinds.includes('list') && isIndex(key)) return orAbsent(itemTypeOf(owner))
  if (kinds.every((kind) => kind === 'absent')) return owner
  if (kinds.includes('list')) report('unknown-field', fieldOfList(asked, 'a list', key))
  else
    report(
      'unknown-field',
      `there is no field ${key} in ${asked}, as ${ownerLabel} is ${adviceOn(owner, String(key), ownerLabel)}`,
    )
  return ANY
}

function adviceOn({ kinds }: Type, key: string, label: string): string {
  if (kinds.includes('output'))
    return "a program's output; for its status, write command(…) as a condition, or give it status="
  if (!kinds.includes('text')) return kinds.includes('truth') ? 'only true or false' : `a ${kinds[0]}`
  if (/^(major|minor|patch|prerelease|build)$/.test(key)) return `text; write semver(${label}).${key}`
  if (key === 'size') return `text; for a file, write size(${label})`
  return /^(name|path|text|value)$/.test(key)
    ? `text already; leave .${key} out`
    : 'text; for JSON, write fromJSON(…) around it'
}
