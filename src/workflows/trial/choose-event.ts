// Chooses the event for a trial: from the flags, or else from the workflow's triggers.
import { isRefName } from '../../github/attributes.js'
import { isForPull } from '../../github/repository/event.js'
import { GateError } from '../../support/errors.js'
import { suggest, typoAmong } from '../../support/nearest.js'
import { quote } from '../../support/wording.js'
import type { Workflow } from '../gates.js'
import { get } from '../yaml.js'
import type { Clone } from './clone.js'
import { type EventDetails, SIMULATED_EVENTS } from './events.js'

export interface EventFlags extends EventDetails {
  /** `NAME` or `NAME=FILE` */
  event?: string
  isPush: boolean
  isPull: boolean
  contexts: ReadonlyMap<string, string>
}

export interface Choice {
  name: string
  file?: string
  tag?: string
}

type Triggers = Workflow['triggers']

const PULLS = ['pull_request', 'pull_request_target']

const hasFilter = (triggers: Triggers, kind: string): boolean =>
  [kind, `${kind}-ignore`].some((key) => get(triggers.get('push'), key))

const isOnlyForTags = (triggers: Triggers): boolean =>
  hasFilter(triggers, 'tags') && !hasFilter(triggers, 'branches')

function likelyName(flags: EventFlags, triggers: Triggers, clone: Clone): string {
  const among = (...names: string[]): string | undefined => names.find((name) => triggers.has(name))
  if (flags.isPush) return 'push'
  if (flags.tag !== undefined) return among('push', 'release', 'workflow_dispatch') ?? 'push'
  if (flags.isPull || (flags.base ?? flags.title ?? flags.body ?? flags.labels[0]) !== undefined)
    return among(...PULLS) ?? 'pull_request'
  const hasInputs = [...flags.contexts.keys()].some((name) => /^inputs\b/.test(name))
  if (hasInputs && (triggers.size === 0 || triggers.has('workflow_dispatch'))) return 'workflow_dispatch'
  const usual = clone.branch === clone.defaultBranch ? ['push', ...PULLS] : [...PULLS, 'push']
  // A called workflow sees its caller's event.
  return among(...usual) ?? [...triggers.keys()].find((name) => name !== 'workflow_call') ?? 'push'
}

/** Otherwise a flag that does not apply to the event would be silently ignored. */
function refuseStrayFlags(
  name: string,
  { isPush, isPull, tag, base, title, body, labels }: EventFlags,
): void {
  const isMadePull = PULLS.includes(name)
  const stray = {
    push: isPush && name !== 'push',
    'pull-request': isPull && !isMadePull,
    tag: tag !== undefined && (isForPull(name) || name === 'merge_group'),
    base: base !== undefined && !isMadePull && name !== 'merge_group',
    title: title !== undefined && !isMadePull && name !== 'release',
    body: body !== undefined && !isMadePull && name !== 'release',
    label: labels.length > 0 && !isMadePull,
  }
  const [flag] = Object.entries(stray).find(([, isStray]) => isStray) ?? []
  if (flag) throw new GateError(`--${flag} does not go with the event ${name}`)
}

export async function chooseEvent(flags: EventFlags, triggers: Triggers, clone: Clone): Promise<Choice> {
  const [name = likelyName(flags, triggers, clone), file] = flags.event?.split(/=(.*)/s) ?? []
  const known = [...triggers.keys(), ...SIMULATED_EVENTS]
  if (!/^[a-z][a-z\d_]*$/.test(name) || (!known.includes(name) && typoAmong(name, known)))
    throw new GateError(`--event: there is no event ${quote(name)}${suggest(name, known)}`)
  refuseStrayFlags(name, flags)

  let tag = flags.tag?.replace(/^refs\/tags\//, '')
  if (tag !== undefined && !isRefName(tag))
    throw new GateError(`--tag: ${quote(tag)} cannot be the name of a tag`)
  const isGuess = flags.event === undefined && !flags.isPush
  if (!file && (name === 'release' || (isGuess && name === 'push' && isOnlyForTags(triggers)))) {
    tag ??= await clone.git('describe', '--tags', '--exact-match')
    if (!tag) throw new GateError(`this ${name} needs a tag, and the commit has none; give --tag NAME`)
  }
  return { name, file, tag }
}
