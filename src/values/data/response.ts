import { NUMBER, recordOf, TEXT, type Type } from '../../engine/answers/types.js'
import { required, sought, textType } from '../../engine/declaring/attributes.js'
import { condition, valueFunction } from '../../engine/declaring/definition.js'
import { parseAddress } from '../../net/address.js'
import { requestAttributes } from '../../net/request-attributes.js'
import { headerSlot } from '../../resources/single/header.js'
import { GateError } from '../../support/errors.js'

const RESPONSE: Type = {
  ...recordOf('response', { status: NUMBER, headers: { name: 'headers', kinds: ['record'] }, body: TEXT }),
  read: async (text) => (await import('./fetch-response.js')).assumedResponse(text),
}

const httpUrl = textType('URL', (text) => parseAddress(text, ['http', 'https']))

const signature = {
  name: 'response',
  attributes: {
    url: required(sought(httpUrl), 'The URL. Credentials in it are sent as Basic authentication.'),
    ...requestAttributes,
  },
  positional: ['url' as const],
  children: headerSlot,
}

export const response = valueFunction({
  ...signature,
  summary:
    "A web server's answer, whatever its status: `status`, `headers` by their names in any letter case, and `body` as `read` gives a text. A repeated header's values are joined by `, `. No answer is an error.",
  example: "response('http://localhost:8080/').headers['Cache-Control'] == 'no-store'",
  gives: RESPONSE,
  evaluate: async (input, context) =>
    (await import('./fetch-response.js')).fetchResponse(input.url, input, context),
})

const NO_TRUTH = 'a response is not true or false; compare its .status, or write http(…)'

/** Like any object it would be true, even for a 500. */
export const responseAsCondition = condition({
  ...signature,
  summary: 'Refuses a response in place of a condition.',
  hidden: true,
  check: (call) => call.report('wrong-type', NO_TRUTH),
  evaluate() {
    throw new GateError(NO_TRUTH)
  },
})
