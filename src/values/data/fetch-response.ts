import { record } from '../../engine/model/fields.js'
import type { Value } from '../../engine/model/value.js'
import type { Context } from '../../engine/declaring/context.js'
import { type Address, hideCredentials } from '../../net/address.js'
import { reach, unreadable } from '../../net/probe.js'
import { jsonIn } from '../../net/registries/request.js'
import type { RequestInput } from '../../net/request-attributes.js'
import { bodyEvidence, wholeText } from '../../net/transport/body.js'
import { prepareRequest, send } from '../../net/transport/request.js'
import { normalizeLineEnds } from '../../support/decode.js'
import { GateError } from '../../support/errors.js'

/** Returns the headers as an object whose fields can be read in any letter case. */
function headersOf(given: object): Record<string, string> {
  const headers = Object.fromEntries(
    Object.entries(given)
      .filter(([name]) => !name.startsWith(':'))
      .map(([name, value]) => [name.toLowerCase(), [value].flat().join(', ')]),
  )
  const keyOf = (name: string | symbol): string | symbol =>
    typeof name === 'string' && Object.hasOwn(headers, name.toLowerCase()) ? name.toLowerCase() : name
  return new Proxy(headers, {
    get: (_, name): unknown => Reflect.get(headers, keyOf(name)),
    getOwnPropertyDescriptor: (_, name) => Reflect.getOwnPropertyDescriptor(headers, keyOf(name)),
  })
}

export async function fetchResponse(address: Address, input: RequestInput, context: Context): Promise<Value> {
  const { secrets } = context.project.run
  hideCredentials(address, secrets)
  const request = await prepareRequest(address, input, context)
  const { text, ...response } = await reach(request.target, context, async (signal) => {
    const response = await send(request, signal)
    return { ...response, text: await wholeText(response).finally(() => response.close()) }
  }).catch((error: unknown) => {
    throw unreadable(address.shown, error)
  })
  const { status, route, declined } = response
  const headers = headersOf(response.headers)
  for (const [name, value] of Object.entries(headers)) secrets.addUnread(name, value)
  if (declined) context.doubt(`${address.shown} ${declined}`)
  context.addNote({
    note: `${request.method} ${address.shown} answered ${status}${route}`,
    evidence: status >= 400 ? bodyEvidence(text) : undefined,
  })
  return record({ status, headers, body: normalizeLineEnds(text).replace(/\n$/, '') })
}

/** Parses an assumed response: a status alone, or JSON with any of the fields. */
export function assumedResponse(text: string): Value {
  const given = jsonIn(text)
  const fields = (typeof given === 'object' && given ? given : { status: given ?? text }) as Record<
    string,
    unknown
  >
  const { status = 200, headers = {}, body = '', ...others } = fields
  if (typeof status !== 'number' || typeof headers !== 'object' || !headers || Object.keys(others).length > 0)
    throw new GateError('it must be a status, or JSON with status, headers and body')
  return record({
    status,
    headers: headersOf(headers),
    body: typeof body === 'string' ? body : JSON.stringify(body),
  })
}
