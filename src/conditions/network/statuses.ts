import { textType } from '../../engine/declaring/attributes.js'
import { isInconclusiveStatus } from '../../net/probe.js'
import { GateError } from '../../support/errors.js'
import { listChoices, quote } from '../../support/wording.js'

export interface WantedStatus {
  shown: string
  /** Only refusals or server errors are wanted, so a different refusal or error raises no doubt. */
  wantsOnlyFailures?: boolean
  accepts(status: number): boolean
}

export const statusList = textType('statuses', (value): WantedStatus => {
  const items = value
    .toLowerCase()
    .split(/\s*,\s*|\s+/)
    .filter(Boolean)
  const ranges = items.map((item): [number, number] => {
    const [, low, high = low] = /^([1-9]\d\d|[1-9]\dx|[1-9]xx)(?:-([1-9]\d\d))?$/.exec(item) ?? []
    return [Number(low?.replaceAll('x', '0')), Number(high?.replaceAll('x', '9'))]
  })
  if (ranges.length === 0 || !ranges.every(([low, high]) => low <= high))
    throw new GateError(`${quote(value)} is not a list of statuses such as 200,204 or 2xx or 200-399`)
  return {
    shown: listChoices(items),
    wantsOnlyFailures: ranges.every(
      ([low, high]) => isInconclusiveStatus(low) && (low >= 500 || high - low <= 2),
    ),
    accepts: (status) => ranges.some(([low, high]) => status >= low && status <= high),
  }
})

export const below = (limit: number): WantedStatus => ({
  shown: `below ${limit}`,
  accepts: (status) => status < limit,
})
