import EVENT_NAMES from '../../engine/checking/event-names.json' with { type: 'json' }
import { optional, required, searchTerm, textType } from '../../engine/declaring/attributes.js'
import type { Needs, Permission } from '../../engine/declaring/needs.js'
import { parseDuration } from '../../support/duration.js'
import { GateError } from '../../support/errors.js'
import { quote } from '../../support/wording.js'
import { wordList } from '../attributes.js'

/** An absolute time, or a duration before the run began. Both are in milliseconds. */
export type Since = { time: number } | { ago: number }

/** The extra events occur in old workflow runs, and in runs that GitHub starts by itself. */
const EVENTS = [...EVENT_NAMES, 'dynamic', 'project', 'project_card', 'project_column'].sort()

const ISO_TIME = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?)(Z|[+-]\d\d:?\d\d)?)?$/

function parseSince(text: string): Since {
  const [, day, clock = '00:00', zone = 'Z'] = ISO_TIME.exec(text) ?? []
  const time = day ? Date.parse(`${day}T${clock}${zone}`) : NaN
  if (!Number.isNaN(time)) return { time }
  // The output of `date +%s` is a timestamp. Parsed as a duration, it would include every run.
  if (/^(\d{10}|\d{13})$/.test(text)) return { time: Number(text.padEnd(13, '0')) }
  if (/^[\d.]+ ?[a-z]/i.test(text)) return { ago: parseDuration(text) }
  throw new GateError(`${quote(text)} is neither a time like 2026-01-02T15:04:05Z nor a duration like 5m`)
}

/** An `issue_comment` event has the pull request's number, but its commit and branches must be fetched. */
export const PULL_OF_COMMENT = {
  permission: 'pull-requests: read',
  or: 'contents: read',
  on: ['issue_comment'],
} as const

/** The needs of a function that reads data about the event's commit. */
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
