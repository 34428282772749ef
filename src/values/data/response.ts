import { NUMBER, recordOf, TEXT, type Type } from '../../engine/model/types.js'
import { required, searchTerm, textType } from '../../engine/declaring/attributes.js'
import { valueFunction } from '../../engine/declaring/definition.js'
import { parseAddress } from '../../net/address.js'
import { requestAttributes } from '../../net/request-attributes.js'
import { headerSlot } from '../../resources/single/header.js'

const RESPONSE: Type = {
  ...recordOf('response', { status: NUMBER, headers: { name: 'headers', kinds: ['record'] }, body: TEXT }),
  read: async (text) => (await import('./fetch-response.js')).assumedResponse(text),
}

const httpUrl = textType('URL', (text) => parseAddress(text, ['http', 'https']))

export const response = valueFunction({
  name: 'response',
  summary:
    "An HTTP response with any status. It has `status`, `headers` (names in any letter case) and `body` (text, as from `read`). A repeated header's values are joined by `, `. An unreachable server is an error.",
  example: "response('http://localhost:8080/').headers['Cache-Control'] == 'no-store'",
  gives: RESPONSE,
  attributes: {
    url: required(searchTerm(httpUrl), 'The URL. Credentials in it are sent as Basic authentication.'),
    ...requestAttributes,
  },
  positional: ['url'],
  children: headerSlot,
  evaluate: async (input, context) =>
    (await import('./fetch-response.js')).fetchResponse(input.url, input, context),
})
