import { long, oneOf, optional, text } from '../../engine/declaring/attributes.js'
import { task } from '../../engine/declaring/definition.js'
import { CONDITION } from '../../engine/declaring/kinds.js'
import { lazy, one } from '../../engine/declaring/slots.js'
import { formatDuration } from '../../support/duration.js'
import { plural } from '../../support/wording.js'
import { rawAttribute } from '../../syntax/tree.js'
import { decide } from '../../engine/declaring/decide.js'

const UNIT_MS = {
  millisecond: 1,
  second: 1000,
  minute: 60_000,
  hour: 3_600_000,
  day: 86_400_000,
  week: 604_800_000,
}
const unit = oneOf(...(Object.keys(UNIT_MS) as (keyof typeof UNIT_MS)[]))
const ANT_CHECK_EVERY = 500

export const waitfor = task({
  name: 'waitfor',
  summary:
    'Waits for the nested condition. Without `timeoutproperty` it is a check, and false if the time runs out.',
  example: '<waitfor maxwait="30" maxwaitunit="second"><socket server="localhost" port="8080"/></waitfor>',
  attributes: {
    maxwait: optional(long, 'How long to wait.', 180_000),
    maxwaitunit: optional(unit, 'The unit of `maxwait`.', 'millisecond'),
    checkevery: optional(long, 'The pause between attempts. By default, antgate adapts it.'),
    checkeveryunit: optional(unit, 'The unit of `checkevery`.'),
    timeoutproperty: optional(text, 'Set to `true` if the time runs out.'),
  },
  children: { condition: lazy(one(CONDITION, 'What to wait for.')) },
  isCheck: (element) => rawAttribute(element, 'timeoutproperty') === undefined,
  async evaluate({ maxwait, maxwaitunit, checkevery, checkeveryunit, timeoutproperty, condition }, context) {
    const isPaced = checkevery !== undefined || checkeveryunit !== undefined
    const { holds, because, attempts, elapsedMs } = await context.wait(condition, {
      timeoutMs: Math.max(maxwait, 0) * UNIT_MS[maxwaitunit],
      intervalMs: isPaced
        ? (checkevery ?? ANT_CHECK_EVERY) * UNIT_MS[checkeveryunit ?? 'millisecond']
        : undefined,
    })
    const reason = `${holds ? 'ready' : 'not ready'} after ${formatDuration(elapsedMs)}, ${plural(attempts, 'attempt')}`
    const found = { holds, reason, because: holds ? because : `${reason}: ${because}` }
    const timing = { timedOut: !holds, attempts }
    if (timeoutproperty === undefined) return { ...found, ...timing, role: 'check' }
    return { ...decide(context, found, timeoutproperty, holds ? undefined : 'true'), ...timing }
  },
})
