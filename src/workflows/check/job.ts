// Checks what a gate needs from its job: permissions, a checkout, variables, and not being skipped.
import { isCredentialName } from '../../support/credential-names.js'
import { nearest, nearMissAmong, typoAmong } from '../../support/nearest.js'
import { entriesOf, get, textOf } from '../yaml.js'
import {
  type CheckedGate,
  earlierSteps,
  inputOf,
  isCheckout,
  isComputed,
  isMentionedBefore,
  namedIn,
  opaqueSteps,
  placeOfCall,
  runsProgram,
  scalarsIn,
  startsEmpty,
  rangeOf,
} from './gate.js'
import { folderOf } from './source.js'
import { eventsOf, isGiven, testsEventName } from './triggers.js'

const OWN_TOKEN = /^\s*\$\{\{\s*(github\.token|secrets\.GITHUB_TOKEN)\s*\}\}\s*$/i

function checkPermissions(gate: CheckedGate): void {
  const { job, node } = gate.step
  const granted = get(job.node, 'permissions') ?? get(gate.workflow.root, 'permissions')
  const token = inputOf(gate, 'token')
  if (granted?.kind !== 'map' || (token && !OWN_TOKEN.test(token.text))) return
  const events = eventsOf(gate)
  // If an `if:` or the source may rule out some events, only a permission that every event needs is reported.
  const mayChoose =
    get(job.node, 'if') ??
    get(node, 'if') ??
    get(job.node, 'needs') ??
    (testsEventName(gate) ||
      gate.usage.reads.some(({ name }) => /^github\.(event\.|ref|head_ref|base_ref)/.test(name)))
  const appliesOn = (on: readonly string[] | undefined): boolean =>
    !on || (events?.[mayChoose ? 'every' : 'some']((event) => on.includes(event)) ?? false)
  for (const { definition, call } of gate.usage.calls) {
    const lacking = (call.argument('repo') ? [] : (definition.needs?.permissions ?? [])).flatMap((need) => {
      const hasCheckout = need.orCheckout && earlierSteps(gate).length > 0
      const isGranted = [need.permission, need.or].some(
        (each) => each && (textOf(get(granted, each.replace(/:.*/, ''))) ?? 'none') !== 'none',
      )
      return !isGranted && isGiven(need, call) && appliesOn(need.on) && !hasCheckout
        ? `\`${need.permission}\``
        : []
    })
    const listed = [...new Set(lacking)].join(', ').replace(/, ([^,]*)$/, ' and $1')
    if (listed)
      gate.report(
        'missing-permission',
        `${definition.name}() needs ${listed}, which the job's permissions lack`,
        placeOfCall(call),
      )
  }
}

function checkCheckout(gate: CheckedGate): void {
  if (
    runsProgram(gate) ||
    !startsEmpty(gate) ||
    !folderOf(gate) ||
    opaqueSteps(gate).length > 0 ||
    earlierSteps(gate).some(isCheckout)
  )
    return
  const inputs = ['file', 'properties-file', 'plugins'].flatMap((name) => {
    const input = inputOf(gate, name)
    return input && isRelative(input.text) ? { what: name, place: rangeOf(input) } : []
  })
  const calls = [
    // With `ref`, the file can be read through GitHub's API.
    ...namedIn(gate, 'file').filter(({ text, call }) => isRelative(text) && !call.argument('ref')),
    ...gate.usage.calls.filter(
      ({ definition: { needs }, call }) => needs?.checkout && isGiven(needs.checkout, call),
    ),
  ].map(({ definition, call }) => ({ what: `${definition.name}()`, place: placeOfCall(call) }))
  // If the gate's own file cannot be read, reporting its calls too would be noise.
  for (const { what, place } of inputs.length > 0 ? inputs : calls)
    gate.report(
      'no-checkout',
      `${what} reads the workspace, which is empty; add actions/checkout before this step`,
      place,
    )
}

const isRelative = (path: string): boolean => !/^\s*(!?[/\\~$]|[A-Za-z]:|\.\.)/.test(path)

/** Whether the names differ by one added word, as SLACK_TOKEN and SLACK_BOT_TOKEN do. */
function isAlike(a: string, b: string): boolean {
  const [short = [], long = []] = [a, b].map((name) => name.split('_')).sort((x, y) => x.length - y.length)
  return (
    long.length === short.length + 1 &&
    long.some((_, index) => long.toSpliced(index, 1).join() === short.join())
  )
}

function checkVariables(gate: CheckedGate): void {
  const { step, workflow, usage } = gate
  const levels = [workflow.root, step.job.node, step.node].map((node) => get(node, 'env'))
  if (levels.some(isComputed) || !usage.reads.some(({ name }) => name.startsWith('env.'))) return
  const opaque = opaqueSteps(gate)
  const scripts = opaque.map(({ node }) => textOf(get(node, 'run')))
  // A line such as `cat ci.env >> "$GITHUB_ENV"` may set any variable.
  if (
    scripts.some((text) => text?.split('\n').some((line) => line.includes('GITHUB_ENV') && !/\w=/.test(line)))
  )
    return
  const isQuiet =
    startsEmpty(gate) && scripts.every((text) => text !== undefined && !/\.\/|\.sh\b/.test(text))
  const set = [...step.env.keys(), ...entriesOf(get(step.job.node, 'container', 'env')).keys()]
  const reads = usage.reads.flatMap((read) =>
    read.name.startsWith('env.') ? { ...read, name: read.name.slice('env.'.length) } : [],
  )
  const unread = set.filter((name) => !reads.some((read) => read.name === name))
  // A variable that the step sets but never reads is the likeliest intended name.
  const idle = unread.filter((name) => get(step.node, 'env', name) && !runsProgram(gate))
  const isClosed = startsEmpty(gate) && opaque.length === 0
  // On Windows, variable names ignore letter case.
  const ignoresCase = scalarsIn(get(step.job.node, 'runs-on')).some(({ text }) => /^windows/i.test(text))
  for (const { name, hasDefault, ...place } of reads) {
    const isSet = set.some(
      (each) => each === name || (ignoresCase && each.toUpperCase() === name.toUpperCase()),
    )
    if (
      isSet ||
      isMentionedBefore(gate, name) ||
      /^(GITHUB|RUNNER)_(?!TOKEN$)|^(CI|HOME|PATH|USER|LANG)$/.test(name)
    )
      continue
    const meant = isClosed
      ? (nearMissAmong(name, unread) ?? idle.find((each) => isAlike(name, each)))
      : (typoAmong(name, idle) ??
        idle.find((each) => isAlike(name, each)) ??
        (isQuiet ? typoAmong(name, unread) : undefined))
    const isVerbatim = place.at.source.text.startsWith(`env.${name}`, place.at.offset)
    if (meant)
      gate.report(
        'unset-variable',
        `env.${name} is not set here; did you mean env.${meant}?`,
        place,
        isVerbatim ? `env.${meant}` : undefined,
      )
    else if (isClosed && !hasDefault && !gate.isShared && mustBePassedIn(name, gate))
      gate.report('unset-variable', `env.${name} is not set for this step; add it to the step's env`, place)
  }
}

/**
 * Whether the name must be passed in: it looks like a credential, or the workflow uses it as a secret, a variable
 * or another step's env.
 */
const mustBePassedIn = (name: string, { step, workflow }: CheckedGate): boolean =>
  (isCredentialName(name) && !/^(ACTIONS_|PG|NODE_AUTH)/.test(name)) ||
  ['secrets', 'vars'].some((context) => workflow.source.text.includes(`${context}.${name} `)) ||
  step.job.steps.some(({ node }) => /\$\{\{/.test(textOf(get(node, 'env', name)) ?? ''))

function checkNeededJobs(gate: CheckedGate): void {
  const { node } = gate.step.job
  if (gate.workflow.isAction) return
  const needed = scalarsIn(get(node, 'needs')).map(({ text }) => text)
  const runsAnyway = /\b(always|cancelled|failure)\s*\(|!\s*success\s*\(/i.test(textOf(get(node, 'if')) ?? '')
  for (const { definition, call } of gate.usage.calls) {
    if (
      !definition.needs?.failedJobs ||
      (runsAnyway && needed.length > 0) ||
      call.argument('json')?.isLiteral
    )
      continue
    const message =
      needed.length > 0
        ? `this job is skipped when one that it needs fails, which GitHub counts as passed; give the job if: always()`
        : `${definition.name}() judges the jobs that this one needs, and it needs none`
    // Without `needs`, a calling workflow may pass the results in.
    if (needed.length > 0 || eventsOf(gate)) gate.report('skipped-job', message, placeOfCall(call))
  }
  for (const { text, place, isPartial } of needed.length > 0 ? namedIn(gate, 'job') : []) {
    const meant =
      isPartial || needed.includes(text) || /^(true|false)$/.test(text) ? undefined : nearest(text, needed)
    if (meant) gate.report('near-path', `this job does not need ${text}; did you mean ${meant}?`, place)
  }
}

export function checkJob(gate: CheckedGate): void {
  checkPermissions(gate)
  checkCheckout(gate)
  checkVariables(gate)
  checkNeededJobs(gate)
}
