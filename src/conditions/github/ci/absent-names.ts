import type { Context } from '../../../engine/declaring/context.js'
import type { Check } from '../../../github/ci/check.js'
import { GateError } from '../../../support/errors.js'
import { equalsIgnoreCase } from '../../../support/java-text.js'
import { suggest, typoAmong } from '../../../support/nearest.js'
import { quote } from '../../../support/wording.js'
import type { Selection } from './selection.js'

interface Seen {
  /** The checks that the condition selects. */
  selected: Check[]
  all: Check[]
  /** Whether some run may yet queue a job. */
  isOpen: boolean
}

/** Returns a sentence for each of the `names` that no check has, with a suggestion where there is one. */
export function describeAbsentNames(
  { names, matcherFor, titleOf }: Selection,
  { selected, all, isOpen }: Seen,
  context: Context,
): string[] {
  return names.flatMap((name) => {
    const found = selected.filter(matcherFor(name))
    const legs = all.filter(matcherFor(`${name} (*)`))
    // A matrix job appears under its bare name only in a run that skips the job.
    if (found.some(({ state }) => state !== 'skipped' || legs.length === 0)) return []
    const absence = `there is no check ${quote(name)}`
    if (legs.length > 0) {
      const advice = `${absence}, but a matrix of that name; for all its legs, write ${quote(`${name} (*)`)}`
      if (!isOpen && legs.every(({ isDone }) => isDone)) throw new GateError(advice, { attribute: 'names' })
      context.project.run.warn(advice)
      return advice
    }
    const wider = [`${name} / *`, `* / ${name}`].find((each) => all.some(matcherFor(each)))
    if (wider) return `${absence}; did you mean ${quote(wider)}?`
    const known = all.flatMap((check) => [check.name, titleOf(check)])
    const typoOf = typoAmong(name, known)
    if (typoOf)
      context.doubt(`${absence}, but there is ${quote(typoOf)}; write its name as it is`, {
        evenIfFalse: equalsIgnoreCase(name, typoOf),
      })
    return absence + suggest(name, known)
  })
}
