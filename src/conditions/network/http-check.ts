import type { Context } from '../../engine/declaring/context.js'
import { type Finding, finding } from '../../engine/answers/explanation.js'
import { decodeText } from '../../support/decode.js'
import { GateError, messageOf } from '../../support/errors.js'
import type { JavaRegex } from '../../java/regex/index.js'
import { collectBytes } from '../../support/read-file.js'
import { quote } from '../../support/wording.js'
import type { Address } from '../../net/address.js'
import type { RequestInput } from '../../net/request-attributes.js'
import type { WantedStatus } from './statuses.js'
import { probe } from '../../net/probe.js'
import { charsetOf, decompressed, streamHolds } from '../../net/transport/body.js'
import { prepareRequest, type Response, send } from '../../net/transport/request.js'

interface HttpInput extends RequestInput {
  status: WantedStatus
  contains?: string
  matches?: string
  readTimeout: number
}

/** Ant fails on these where they have no Location to follow. */
const NEEDS_LOCATION = [301, 302, 303, 307]

async function compile(pattern: string): Promise<JavaRegex> {
  const { compileJavaRegex } = await import('../../java/regex/index.js')
  try {
    return compileJavaRegex(pattern)
  } catch (error) {
    throw new GateError(messageOf(error), { attribute: 'matches' })
  }
}

/** `contains` alone stops at the first find, so it works on a body that never ends. */
async function judgeBody(
  response: Response,
  { contains, matches = '' }: HttpInput,
  regex?: JavaRegex,
): Promise<Finding> {
  const [chunks, encoding] = [decompressed(response), charsetOf(response)]
  const has = (holds: boolean): Finding =>
    finding(holds, `${holds ? 'has' : 'does not have'} ${quote(contains ?? '')}`)
  if (!regex) return has(await streamHolds(chunks, contains ?? '', encoding))
  const body = decodeText(await collectBytes(chunks, 'the body'), { encoding })
  if (contains !== undefined && !body.includes(contains)) return has(false)
  const holds = regex.test(body)
  return finding(holds, `${holds ? 'matches' : 'does not match'} ${quote(matches)}`)
}

async function judge(response: Response, input: HttpInput, regex?: JavaRegex): Promise<Finding> {
  const { status, headers, route } = response
  const answered = `answered ${status}${route}`
  if (!input.status.accepts(status)) return finding(false, `${answered}, wanted ${input.status.shown}`)
  if (input.followRedirects && NEEDS_LOCATION.includes(status) && headers.location === undefined)
    return finding(false, `${answered} with no Location to follow; set followRedirects=false to accept that`)
  if (input.contains === undefined && !regex) return finding(true, answered)
  const { holds, reason } = await judgeBody(response, input, regex)
  return finding(holds, `${answered}, ${holds ? 'and' : 'but'} the body ${reason}`)
}

export async function checkHttp(address: Address, input: HttpInput, context: Context): Promise<Finding> {
  const request = await prepareRequest(address, input, context, Math.max(input.readTimeout, 0))
  const regex = input.matches === undefined ? undefined : await compile(input.matches)
  return probe(
    { ...request.target, shown: `${request.method} ${address.shown}` },
    context,
    async (signal) => {
      const response = await send(request, signal)
      try {
        return await judge(response, input, regex)
      } finally {
        response.close()
      }
    },
  )
}
