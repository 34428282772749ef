// The fields of GitHub's events. scripts/event-fields.js reduces the published webhook schemas to the table.
import table from './event-fields.json' with { type: 'json' }

/** A shape is `field:shape …`, by their numbers. The items of a list are its field `*`. */
const { events, shapes } = table as { events: Record<string, number>; shapes: string[] }
/** Any field may follow. */
const OPEN = 1

const read = new Map<number, [string, number][]>()

function fieldsOf(shape: number): [string, number][] {
  const fields =
    read.get(shape) ??
    Array.from(shapes[shape]?.matchAll(/(\S+):(\d+)/g) ?? [], ([, key = '', next]): [string, number] => [
      key,
      Number(next),
    ])
  read.set(shape, fields)
  return fields
}

export const hasPayload = (event: string): boolean => Object.hasOwn(events, event)

/** What these events have at the end of a path; or its first step that none has, with the fields that are there. */
export function findField(
  path: readonly string[],
  among = Object.keys(events),
): { isMissing: false; isList: boolean } | { isMissing: true; others: string[] } {
  let current = among.map((event) => events[event] ?? OPEN)
  for (const key of path) {
    if (current.includes(OPEN) || key === 'length') return { isMissing: false, isList: false }
    const wanted = /^-?\d+$/.test(key) ? '*' : key.toLowerCase()
    const fields = current.flatMap(fieldsOf)
    current = [...new Set(fields.flatMap(([name, next]) => (name === wanted || key === '*' ? next : [])))]
    if (current.length === 0) return { isMissing: true, others: [...new Set(fields.map(([name]) => name))] }
  }
  return { isMissing: false, isList: current.every((shape) => /^\*:\d+$/.test(shapes[shape] ?? '')) }
}
