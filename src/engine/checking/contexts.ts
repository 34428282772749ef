// The types of the members of `github` and `runner` that have a known format.
import EVENT_NAMES from './event-names.json' with { type: 'json' }
import { nearest, nearMissAmong } from '../../support/nearest.js'
import { listChoices } from '../../support/wording.js'
import { type Mismatch, orAbsent, type Relation, TEXT, type Type } from '../model/types.js'
import { quoted } from '../declaring/call.js'

export const CONTEXTS = ['env', 'github', 'runner']

export const VARIABLE = orAbsent(TEXT)

const fits = (member: string, text: string, relation: Relation): boolean =>
  relation === 'equals' ? member === text : member[relation](text)

const OTHER_WORDS = new Map(
  Object.entries({ amd64: 'X64', x86_64: 'X64', aarch64: 'ARM64', darwin: 'macOS', ubuntu: 'Linux' }),
)

export const oneOf = (...members: string[]): Type => ({
  ...VARIABLE,
  members,
  findMismatch(text, relation) {
    if (members.some((member) => fits(member, text, relation))) return undefined
    const meant =
      relation === 'equals'
        ? (members.find((member) => member === OTHER_WORDS.get(text.toLowerCase())) ?? nearest(text, members))
        : undefined
    return meant ? { meant } : { advice: `it is ${listChoices(members.map(quoted))}` }
  },
})

/** Informal names that people write for events. */
const EVENT_WORDS: Record<string, string> = {
  pr: 'pull_request',
  pull_requests: 'pull_request',
  cron: 'schedule',
  scheduled: 'schedule',
  manual: 'workflow_dispatch',
  dispatch: 'workflow_dispatch',
  issue: 'issues',
  releases: 'release',
  merge_queue: 'merge_group',
}

/** GitHub adds new events, so only a near miss of a known name is reported. */
const EVENT_NAME: Type = {
  ...VARIABLE,
  members: EVENT_NAMES,
  findMismatch(text, relation) {
    if (relation !== 'equals' || EVENT_NAMES.includes(text)) return undefined
    if (/^tags?$/.test(text)) return { advice: "the push of a tag has github.ref_type == 'tag'" }
    const word = text.toLowerCase().replace(/[ -]/g, '_')
    const known = Object.hasOwn(EVENT_WORDS, word)
      ? EVENT_WORDS[word]
      : EVENT_NAMES.find((name) => name === word)
    const meant = known ?? nearMissAmong(word, EVENT_NAMES)
    return meant === undefined ? undefined : { meant }
  },
}

const wildcardIn = (text: string): Mismatch | undefined =>
  /[*^]/.test(text)
    ? { advice: '* and ^ mean nothing here, so write startsWith(…) with the text before a *, or matches(…)' }
    : undefined

export const FULL_REF: Type = {
  ...VARIABLE,
  name: 'full ref',
  findMismatch(text, relation) {
    const atStart = relation === 'equals' || relation === 'startsWith'
    if (wildcardIn(text) || !atStart) return wildcardIn(text)
    const [, start, kind, rest = ''] = /^(\/?refs?\/)?(?:(head|tag|pull)s?\/)?(.*)$/s.exec(text) ?? []
    const isBegun = relation === 'startsWith' && 'refs/'.startsWith(text)
    if (isBegun || (start === 'refs/' && !kind) || /^refs\/(heads|tags|pull)\//.test(text)) return undefined
    const place = kind ?? (/^v?\d|^v$/.test(rest) ? 'tag' : 'head')
    return { meant: `refs/${place}${place === 'pull' ? '' : 's'}/${rest}` }
  },
}

export const SHORT_REF: Type = {
  ...VARIABLE,
  name: 'name of a branch or tag',
  findMismatch(text, relation) {
    const [, rest] = /^refs\/(?:heads|tags|pull)(?:\/|$)(.*)/s.exec(text) ?? []
    if (rest === undefined) return wildcardIn(text)
    return rest && relation !== 'includes'
      ? { meant: rest }
      : { advice: 'it is github.ref that starts with refs/' }
  },
}

const withFormat = (pattern: RegExp, advice: string): Type => ({
  ...VARIABLE,
  findMismatch: (text, relation) => (relation !== 'equals' || pattern.test(text) ? undefined : { advice }),
})

export const CONTEXT_TYPES: Readonly<Record<string, Type>> = {
  'github.event_name': EVENT_NAME,
  'github.ref': FULL_REF,
  'github.ref_name': SHORT_REF,
  'github.base_ref': SHORT_REF,
  'github.head_ref': SHORT_REF,
  'github.ref_type': oneOf('branch', 'tag'),
  'github.repository': withFormat(/\//, 'it is owner/name'),
  'runner.arch': oneOf('X86', 'X64', 'ARM', 'ARM64'),
  'runner.environment': oneOf('github-hosted', 'self-hosted'),
  'runner.os': oneOf('Linux', 'Windows', 'macOS'),
}

/** GitHub may add members to these sets, so only a near miss of a known member is reported. */
const openSet = (...members: string[]): Type => ({
  ...VARIABLE,
  members,
  findMismatch(text, relation) {
    const meant = relation === 'equals' && !members.includes(text) ? nearMissAmong(text, members) : undefined
    return meant === undefined ? undefined : { meant }
  },
})

const CONCLUSION = openSet(
  'success',
  'failure',
  'neutral',
  'cancelled',
  'timed_out',
  'action_required',
  'stale',
  'skipped',
)

/** The types of the event's fields, by path. */
const EVENT_TYPES: [RegExp, Type][] = [
  [
    /^(pull_request\.(base|head)\.ref|release\.tag_name|repository\.default_branch|workflow_run\.head_branch)$/,
    SHORT_REF,
  ],
  [
    /\.author_association$/,
    openSet(
      'OWNER',
      'MEMBER',
      'COLLABORATOR',
      'CONTRIBUTOR',
      'FIRST_TIME_CONTRIBUTOR',
      'FIRST_TIMER',
      'NONE',
    ),
  ],
  [/^(workflow_run|check_run|check_suite)\.conclusion$/, CONCLUSION],
  [/^review\.state$/, openSet('approved', 'changes_requested', 'commented', 'dismissed')],
  [/(^sender|\.user)\.type$/, openSet('User', 'Bot', 'Organization')],
]

export const typeOfEventField = (path: readonly string[]): Type | undefined =>
  EVENT_TYPES.find(([pattern]) => pattern.test(path.join('.').toLowerCase()))?.[1]
