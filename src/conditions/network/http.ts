import { integer, optional, required, text, textType } from '../../engine/attributes.js'
import type { Context } from '../../engine/context.js'
import { condition } from '../../engine/definition.js'
import { type Finding, finding } from '../../engine/explanation.js'
import { GateError } from '../../support/errors.js'
import { listChoices, quote } from '../../support/wording.js'
import { type Address, hideCredentials, isHttp, JAVA_SCHEMES, parseAddress } from './address.js'
import { headerSlot, requestAttributes } from './attributes.js'

export interface WantedStatus {
  shown: string
  accepts(status: number): boolean
}

const statusList = textType('statuses', (value): WantedStatus => {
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
    accepts: (status) => ranges.some(([low, high]) => status >= low && status <= high),
  }
})

const below = (limit: number): WantedStatus => ({
  shown: `below ${limit}`,
  accepts: (status) => status < limit,
})

/** Ant calls any other URL true without looking. Only XML that Ant itself could run gets that answer. */
function notHttp({ shown, scheme }: Address, { element, project }: Context): Finding {
  const isAnts = element.attributes.every(({ name }) => !/^(status|contains|matches)$/i.test(name))
  if (element.syntax !== 'xml' || !isAnts)
    throw new GateError(`${quote(shown)} does not start with http:// or https://`, { attribute: 'url' })
  project.run.warn(
    `<http> is always true for a ${scheme}: URL, as in Ant; to look, use <resourceexists><url>`,
  )
  return finding(true, `${shown} is not an HTTP URL, which Ant counts as true without looking`)
}

export const http = condition({
  name: 'http',
  summary: 'A web server answers with a good status, and perhaps with a certain body.',
  example: "http('http://localhost:8080/health', status='2xx', contains='UP')",
  attributes: {
    url: required(text, 'The URL. Credentials in it are sent as Basic authentication.'),
    status: optional(statusList, 'The statuses that pass, such as `200,204`, `2xx` or `200-399`.'),
    errorsBeginAt: optional(integer, 'Without `status`: the lowest status that fails, normally 400.'),
    contains: optional(text, 'A text that the body must hold.'),
    matches: optional(text, 'A Java regular expression that must be found in the body.'),
    readTimeout: optional(integer, 'The milliseconds of silence after which it is false; 0 for no limit.', 0),
    ...requestAttributes,
  },
  positional: ['url'],
  children: headerSlot,
  async evaluate(input, context) {
    const address = parseAddress(input.url, JAVA_SCHEMES)
    hideCredentials(address, context.project.run.secrets)
    if (!isHttp(address)) return notHttp(address, context)
    if (input.status && input.errorsBeginAt !== undefined)
      throw new GateError('http takes status or errorsBeginAt, not both', { attribute: 'status' })
    const status = input.status ?? below(input.errorsBeginAt ?? 400)
    const { checkHttp } = await import('./http-check.js')
    return checkHttp(address, { ...input, status }, context)
  },
})
