import { regexText } from '../../java/regex/attribute.js'
import { integer, optional, required, searchTerm, text } from '../../engine/declaring/attributes.js'
import type { Context } from '../../engine/declaring/context.js'
import { condition } from '../../engine/declaring/definition.js'
import { type Verdict, verdict } from '../../engine/model/explanation.js'
import { GateError } from '../../support/errors.js'
import { quote } from '../../support/wording.js'
import { type Address, hideCredentials, isHttp, JAVA_SCHEMES, parseAddress } from '../../net/address.js'
import { requestAttributes } from '../../net/request-attributes.js'
import { headerSlot } from '../../resources/single/header.js'
import { statusList, below } from './statuses.js'

/** Ant treats any other URL as true without requesting it. Only XML that Ant itself could run gets that verdict. */
function notHttp({ shown, scheme }: Address, { element, project }: Context): Verdict {
  const isAnts = element.attributes.every(({ name }) => !/^(status|contains|matches|http2)$/i.test(name))
  if (element.syntax !== 'xml' || !isAnts)
    throw new GateError(`${quote(shown)} does not start with http:// or https://`, { attribute: 'url' })
  project.run.warn(
    `<http> is always true for a ${scheme}: URL, as in Ant; to look, use <resourceexists><url>`,
  )
  return verdict(true, `${shown} is not an HTTP URL, which Ant counts as true without looking`)
}

export const http = condition({
  name: 'http',
  adviceAsValue: 'give it status=, or for the body write read(url(…)) or json(url(…))',
  summary: 'A web server answers with a good status, and perhaps with a certain body.',
  example: "http('http://localhost:8080/health', status='2xx')",
  attributes: {
    url: required(searchTerm(text), 'The URL. Credentials in it are sent as Basic authentication.'),
    status: optional(statusList, 'The statuses that pass, such as `200,204`, `2xx` or `200-399`.'),
    errorsBeginAt: optional(integer, 'Without `status`: the lowest status that fails, normally 400.'),
    contains: optional(searchTerm(text), 'A text that the body must hold.'),
    matches: optional(regexText, 'A Java regular expression that must be found in the body.'),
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
