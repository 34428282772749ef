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

/** The shapes that these events have at the end of a path, or at the step where none has the next field. */
function follow(path: readonly string[], among: string[]): { shapes: number[]; isMissing: boolean } {
  let current = among.map((event) => events[event] ?? OPEN)
  for (const key of path) {
    if (current.includes(OPEN) || key === 'length') return { shapes: [OPEN], isMissing: false }
    const wanted = /^-?\d+$/.test(key) ? '*' : key.toLowerCase()
    const next = current
      .flatMap(fieldsOf)
      .flatMap(([name, shape]) => (name === wanted || key === '*' ? shape : []))
    if (next.length === 0) return { shapes: current, isMissing: true }
    current = [...new Set(next)]
  }
  return { shapes: current, isMissing: false }
}

const namesIn = (found: number[]): string[] => [...new Set(found.flatMap(fieldsOf).map(([name]) => name))]

/** Whether any of these events has the path. If none has, `others` are the fields at the step that failed. */
export function findField(
  path: readonly string[],
  among = Object.keys(events),
): { isMissing: false; isList: boolean } | { isMissing: true; others: string[] } {
  const found = follow(path, among)
  if (found.isMissing) return { isMissing: true, others: namesIn(found.shapes) }
  return { isMissing: false, isList: found.shapes.every((shape) => /^\*:\d+$/.test(shapes[shape] ?? '')) }
}

/** The fields that any of these events has below a path. */
export function fieldsBelow(path: readonly string[], among = Object.keys(events)): string[] {
  const found = follow(path, among)
  return found.isMissing ? [] : namesIn(found.shapes)
}
