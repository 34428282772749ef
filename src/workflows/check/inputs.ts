// The step's own inputs.
import { INPUTS } from '../../gate/inputs.js'
import { parseBoolean, parsePropertyLines } from '../../gate/settings.js'
import { parseDuration } from '../../support/duration.js'
import { messageOf } from '../../support/errors.js'
import { nearest, suggest } from '../../support/nearest.js'
import { expressionsIn, referencesIn } from '../expressions.js'
import { entriesOf, get, sourceOf, textOf } from '../yaml.js'
import { type Gate, inputOf, isComputed, scalarsIn, rangeOf } from './gate.js'

const duration = (name: string, text: string): number => {
  try {
    return parseDuration(text.trim())
  } catch (error) {
    throw new Error(`${name}: ${messageOf(error)}`, { cause: error })
  }
}

const READERS: Record<string, (name: string, text: string) => unknown> = {
  wait: duration,
  interval: duration,
  'stable-for': duration,
  strict: parseBoolean,
  summary: parseBoolean,
  'fail-on-false': parseBoolean,
  properties: (_, text) => parsePropertyLines(text),
}

/** Other actions' names for the same inputs. */
const SYNONYMS: Record<string, string> = {
  timeout: 'wait',
  'github-token': 'token',
  'repo-token': 'token',
  conditions: 'condition',
  expression: 'condition',
  if: 'condition',
}

function checkNames(gate: Gate): void {
  for (const [name, { key, value }] of gate.step.inputs) {
    if (INPUTS.includes(name)) {
      if (value.kind !== 'scalar')
        gate.report(
          'bad-input',
          `${name} must be text, and not a ${value.kind}; write ${name}: | above its lines`,
          rangeOf(key),
        )
      continue
    }
    const word = name.replaceAll('_', '-')
    const meant = (Object.hasOwn(SYNONYMS, word) ? SYNONYMS[word] : undefined) ?? nearest(word, INPUTS)
    const message = `there is no input ${key.text}, so it has no effect${meant ? `; did you mean ${meant}?` : ''}`
    gate.report('unknown-input', message, rangeOf(key), meant)
  }
}

export const USE_BLOCK =
  'write condition: | and put the condition on the next line, where YAML leaves it alone'

/** In a plain scalar, YAML takes a leading `!` for a tag, and ` #` for a comment. */
function isCutByYaml(gate: Gate): boolean {
  const { key, value } = gate.step.inputs.get('condition') ?? {}
  if (!key || value?.kind !== 'scalar' || value.style !== 'plain') return false
  const { text } = key.at.source
  const isTagged = /^["']?\s*:\s+!(?!!)/.test(text.slice(key.end.offset, key.end.offset + 20))
  const isInString =
    /^\s#/.test(text.slice(value.end.offset, value.end.offset + 2)) &&
    /['"]/.test(value.text.replace(/'[^']*'|"[^"]*"/g, ''))
  if (isTagged || isInString)
    gate.report(
      'bad-input',
      `YAML drops ${isTagged ? 'a leading ! and the word at it' : 'all that follows a #'}; ${USE_BLOCK}`,
      rangeOf(key),
    )
  return isTagged || isInString
}

function checkSourceIsGiven(gate: Gate): void {
  const { step } = gate
  const [given, second] = ['condition', 'file', 'check'].flatMap((name) => {
    const input = inputOf(gate, name)
    return input && !isComputed(input) && input.text !== 'false' ? (step.inputs.get(name)?.key ?? []) : []
  })
  if (given && second)
    gate.report('bad-input', `give either ${given.text} or ${second.text}, not both`, rangeOf(second))
  // A misspelt or malformed input has been reported already, and a `${{ }}` may supply the condition.
  const mayBeThere =
    isComputed(get(step.node, 'with')) ||
    [...step.inputs].some(([name, { value }]) => !INPUTS.includes(name) || value.kind !== 'scalar') ||
    ['condition', 'file', 'check'].some((name) => inputOf(gate, name))
  if (mayBeThere) return
  const place = step.inputs.get('condition')?.key ?? get(step.node, 'uses') ?? step.node
  gate.report('bad-input', 'there is no condition: give condition or file, under with', rangeOf(place))
}

/** GitHub reads an undeclared `${{ inputs.x }}` as empty, with no warning. */
function checkPassedInputs(gate: Gate): void {
  const { step, workflow } = gate
  const owners = workflow.isAction ? [workflow.root] : [...workflow.triggers.values()]
  const declared = owners.flatMap((owner) => [...entriesOf(get(owner, 'inputs')).keys()])
  const given = ['with', 'env'].flatMap((key) => scalarsIn(get(step.node, key)))
  for (const scalar of declared.length > 0 ? given.filter(({ text }) => text.includes('inputs.')) : []) {
    for (const { path, offset } of expressionsIn(scalar).flatMap(referencesIn)) {
      const [context, name] = path
      if (context !== 'inputs' || !name || declared.some((each) => each.toLowerCase() === name.toLowerCase()))
        continue
      const place = { at: { source: sourceOf(scalar), offset } }
      gate.report(
        'unset-variable',
        `there is no input ${name}, so this is empty${suggest(name, declared)}`,
        place,
      )
    }
  }
}

function checkTiming(gate: Gate, times: Map<string, unknown>): void {
  const { inputs, job, node } = gate.step
  const [wait, waitMs] = [inputOf(gate, 'wait'), Number(times.get('wait'))]
  const areNamesKnown = [...inputs.keys()].every((name) => INPUTS.includes(name))
  for (const name of ['stable-for', 'interval']) {
    const input = inputOf(gate, name)
    if (input && !wait && areNamesKnown)
      gate.report('idle-input', `${name} has no effect without wait`, rangeOf(input))
    if (wait && waitMs > 0 && Number(times.get(name)) >= waitMs) {
      const unit = /^[\d.]+$/.test(wait.text) ? ', as a bare number is seconds' : ''
      gate.report('idle-input', `this wait is over before ${name} has passed once${unit}`, rangeOf(wait))
    }
  }
  const minutes = Math.min(
    ...[job.node, node].map((each) => Number(textOf(get(each, 'timeout-minutes')) ?? Infinity)),
  )
  if (wait && waitMs > minutes * 60_000)
    gate.report(
      'idle-input',
      `timeout-minutes: ${minutes} ends the step before this wait can, and with no reason`,
      rangeOf(wait),
    )
}

/** Returns false if YAML has cut the condition, so that checking it would mislead. */
export function checkInputs(gate: Gate): boolean {
  checkNames(gate)
  checkPassedInputs(gate)
  const isCut = isCutByYaml(gate)
  if (!isCut) checkSourceIsGiven(gate)
  const read = new Map<string, unknown>()
  for (const [name, reader] of Object.entries(READERS)) {
    const input = inputOf(gate, name)
    try {
      if (input && !isComputed(input)) read.set(name, reader(name, input.text))
    } catch (error) {
      if (input) gate.report('bad-input', messageOf(error), rangeOf(input))
    }
  }
  checkTiming(gate, read)
  return !isCut
}
