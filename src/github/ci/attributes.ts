import EVENT_NAMES from '../../engine/checking/event-names.json' with { type: 'json' }
import { optional, required, searchTerm, textType } from '../../engine/declaring/attributes.js'
import type { Needs, Permission } from '../../engine/declaring/needs.js'
import { parseDuration } from '../../support/duration.js'
import { GateError } from '../../support/errors.js'
import { quote } from '../../support/wording.js'
import { wordList } from '../attributes.js'

/** A time, or how long before the evaluation began; in milliseconds. */
export type Since = { time: number } | { ago: number }

/** Old runs, and those that GitHub starts by itself, have these too. */
const EVENTS = [...EVENT_NAMES, 'dynamic', 'project', 'project_card', 'project_column'].sort()

const ISO_TIME = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?)(Z|[+-]\d\d:?\d\d)?)?$/

function parseSince(text: string): Since {
  const [, day, clock = '00:00', zone = 'Z'] = ISO_TIME.exec(text) ?? []
  const time = day ? Date.parse(`${day}T${clock}${zone}`) : NaN
  if (!Number.isNaN(time)) return { time }
  // As a duration, what `date +%s` prints would let in every run there ever was.
  if (/^(\d{10}|\d{13})$/.test(text)) return { time: Number(text.padEnd(13, '0')) }
  if (/^[\d.]+ ?[a-z]/i.test(text)) return { ago: parseDuration(text) }
  throw new GateError(`${quote(text)} is neither a time like 2026-01-02T15:04:05Z nor a duration like 5m`)
}

/** A comment's event names its pull request, but not that one's commit or branches. */
export const PULL_OF_COMMENT = {
  permission: 'pull-requests: read',
  or: 'contents: read',
  on: ['issue_comment'],
} as const

/** For what asks about the event's commit. */
export const commitNeeds = (...own: Permission[]): Needs => ({
  permissions: [...own.map((permission) => ({ permission })), { ...PULL_OF_COMMENT, without: ['ref'] }],
})

export const event = optional(wordList(...EVENTS), 'Only the runs that these events started, such as `push`.')

export const since = optional(
  searchTerm(textType('time', (text) => parseSince(text.trim()))),
  'Only what began at this time or later: an ISO time, seconds since 1970, or a duration before the step began.',
)

export const workflowFile = required(
  searchTerm<string>({
    ...textType('text', (text) => {
      const name = text.replace(/^(\.\/)?\.github\/workflows\//, '')
      if (/^([^/\\]+\.ya?ml|\d+)$/.test(name)) return name
      throw new GateError(`${quote(text)} is not the file name of a workflow, such as ci.yml`)
    }),
    names: 'workflow',
  }),
  'Its file in `.github/workflows`, or its id.',
)
