import { type Verdict, verdict } from '../../engine/model/explanation.js'
import type { Context } from '../../engine/declaring/context.js'
import { NotYet } from '../../support/errors.js'
import { collectBytes } from '../../support/read-file.js'
import { type Address, hideCredentials, parseAddress } from '../address.js'
import { reach, Unreachable } from '../probe.js'
import type { Header, TlsInput } from '../request-attributes.js'
import { decompressed } from '../transport/body.js'
import { prepareRequest, type Response, send } from '../transport/request.js'
import { describeWrongRedirect } from './redirects.js'

/** The TLS settings and headers that the source gives. */
export type Options = TlsInput & { header: Header[] }

export interface RegistryRequest {
  method?: string
  /** The source's own headers override these. */
  headers?: Record<string, string | undefined>
  body?: string
  wantsJson?: boolean
}

export interface RegistryResponse extends Pick<Response, 'status' | 'headers' | 'route'> {
  /** Undefined if JSON was not requested, or if the body is not JSON. */
  json?: unknown
}

export function addressOf(url: string, context: Context, attribute: string): Address {
  const address = parseAddress(url, ['https', 'http'], attribute)
  hideCredentials(address, context.project.run.secrets)
  return address
}

export function jsonIn(text: string): unknown {
  try {
    return JSON.parse(text)
  } catch {
    return undefined
  }
}

/** Sends a request. An unreachable server is an error, because it says nothing about what is published. */
export async function requestRegistry(
  address: Address,
  details: RegistryRequest,
  options: Options,
  context: Context,
): Promise<RegistryResponse> {
  const { method: requestMethod, headers = {}, body, wantsJson } = details
  const added = Object.entries(headers).flatMap(([name, value]) =>
    value === undefined || options.header.some((own) => own.name === name) ? [] : [{ name, value }],
  )
  const input = {
    ...options,
    header: [...added, ...options.header],
    requestMethod,
    body,
    followRedirects: true,
    socketPath: undefined,
  }
  const request = await prepareRequest(address, input, context)
  try {
    return await reach(request.target, context, async (signal) => {
      const response = await send(request, signal)
      try {
        // If a 200 has a web page instead of JSON, the caller notices that when it reads the JSON.
        const wrongPage =
          wantsJson && response.status === 200
            ? undefined
            : await describeWrongRedirect(address.url, response)
        if (wrongPage)
          throw new NotYet(
            `${address.shown} redirects to ${wrongPage}${response.route}, which does not say whether it is published; does it need a login?`,
          )
        if (!wantsJson || ![200, 404].includes(response.status)) return response
        return {
          ...response,
          json: jsonIn((await collectBytes(decompressed(response), address.shown)).toString()),
        }
      } finally {
        response.close()
      }
    })
  } catch (error) {
    throw error instanceof Unreachable ? new NotYet(`${address.shown} ${error.message}`) : error
  }
}

/** `login` is the advice to give for a 401 or 403. */
export function isThere({ status, route }: RegistryResponse, subject: string, login: string): boolean {
  if (status >= 200 && status < 300) return true
  if (status === 404 || status === 410) return false
  const advice = status === 401 || status === 403 ? `; ${login}` : ''
  throw new NotYet(
    `${subject} answered ${status}${route}, which does not say whether it is published${advice}`,
  )
}

export async function findUrl(url: string, options: Options, context: Context): Promise<Verdict> {
  const address = addressOf(url, context, 'url')
  const response = await requestRegistry(address, {}, options, context)
  const holds = isThere(response, address.shown, "send a token with header('Authorization', …)")
  return verdict(
    holds,
    `${address.shown} is ${holds ? '' : 'not '}there: it answered ${response.status}${response.route}`,
  )
}
