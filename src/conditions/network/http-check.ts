import type { Context } from '../../engine/declaring/context.js'
import { type Verdict, verdict } from '../../engine/model/explanation.js'
import type { JavaRegex } from '../../java/regex/for-element.js'
import { quote } from '../../support/wording.js'
import type { Address } from '../../net/address.js'
import type { RequestInput } from '../../net/request-attributes.js'
import { doubtAboutRefusal, probe, type ProbeVerdict } from '../../net/probe.js'
import { bodyEvidence, evidenceOf, wholeText } from '../../net/transport/body.js'
import { isPartOfList, ONLY_ONE_PAGE } from '../../net/transport/next-page.js'
import { prepareRequest, type Request, type Response, send } from '../../net/transport/request.js'
import { doubtInsideWord } from '../../engine/declaring/words.js'
import { searchBody } from './body-search.js'
import type { WantedStatus } from './statuses.js'

interface HttpInput extends RequestInput {
  status: WantedStatus
  contains?: string
  matches?: string
  readTimeout: number
}

/** `doubt` applies only if the verdict rests on the status alone. */
type Page = Response & { doubt?: string }

const ONE_PAGE_FOR_ALL =
  "has a page only for Accept: text/html, as a dev server has for any path; if that is meant, add header('Accept', 'text/html')"

/** Ant fails on these statuses if the response has no Location header. */
const NEEDS_LOCATION = [301, 302, 303, 307]

/** Without `matches`, the body is searched as a stream, so `contains` works on a body that never ends. */
async function checkBody(
  response: Response,
  { contains, matches = '' }: HttpInput,
  context: Context,
  regex?: JavaRegex,
): Promise<Verdict> {
  const whole = regex && (await wholeText(response))
  const { start, around } =
    whole === undefined ? await searchBody(response, contains ?? '') : { start: whole, around: whole }
  const lacks = (reason: string): Verdict => ({ ...verdict(false, reason), evidence: bodyEvidence(start) })
  if (!around?.includes(contains ?? '')) return lacks(`does not have ${quote(contains ?? '')}`)
  if (regex?.test(around) === false) return lacks(`does not match ${quote(matches)}`)
  doubtInsideWord(around, contains ?? '', context)
  return verdict(true, regex ? `matches ${quote(matches)}` : `has ${quote(contains ?? '')}`)
}

async function toVerdict(
  url: URL,
  response: Page,
  input: HttpInput,
  context: Context,
  regex?: JavaRegex,
): Promise<ProbeVerdict> {
  const { status, headers, route } = response
  const answered = `answered ${status}${route}`
  if (!input.status.accepts(status)) {
    const doubt = input.status.wantsOnlyFailures ? undefined : doubtAboutRefusal(response)
    return {
      ...verdict(false, `${answered}, wanted ${input.status.shown}`),
      doubt,
      evidence: await evidenceOf(response),
    }
  }
  if (input.followRedirects && NEEDS_LOCATION.includes(status) && headers.location === undefined)
    return verdict(false, `${answered} with no Location to follow; set followRedirects=false to accept that`)
  if (input.contains === undefined && !regex) return { ...verdict(true, answered), doubt: response.doubt }
  const found = await checkBody(response, input, context, regex)
  const doubt = !found.holds && isPartOfList(url, response) ? ONLY_ONE_PAGE : undefined
  return { ...found, doubt, reason: `${answered}, ${found.holds ? 'and' : 'but'} the body ${found.reason}` }
}

/**
 * Some dev servers serve pages only for `Accept: text/html`. That header is sent only after a 404, since it could
 * turn an API's JSON into HTML.
 */
async function sendForAnyPage(request: Request, input: HttpInput, signal: AbortSignal): Promise<Page> {
  const response = await send(request, signal)
  const isOpenToHtml =
    /^(GET|HEAD)$/.test(request.method) && !input.header.some(({ name }) => name === 'accept')
  if (response.status !== 404 || input.status.accepts(404) || !isOpenToHtml) return response
  const headers = request.headers.map((each) =>
    each.name === 'accept' ? { ...each, value: 'text/html' } : each,
  )
  const page = await send({ ...request, headers }, signal).catch(() => undefined)
  if (!page || page.status >= 400) {
    page?.close()
    return response
  }
  response.close()
  const doubt = request.url.pathname === '/' ? undefined : ONE_PAGE_FOR_ALL
  return { ...page, route: `${page.route} once asked for text/html`, doubt }
}

export async function checkHttp(address: Address, input: HttpInput, context: Context): Promise<Verdict> {
  const request = await prepareRequest(address, input, context, Math.max(input.readTimeout, 0))
  const regex =
    input.matches === undefined
      ? undefined
      : (await import('../../java/regex/for-element.js')).regexFor(input.matches, context, 'matches')
  return probe(
    { ...request.target, shown: `${request.method} ${address.shown}` },
    context,
    async (signal) => {
      const response = await sendForAnyPage(request, input, signal)
      try {
        const seen = await toVerdict(address.url, response, input, context, regex)
        const wantsRedirect = input.status.accepts(response.status) && !input.status.accepts(200)
        return response.declined && !wantsRedirect ? { ...seen, doubt: response.declined } : seen
      } finally {
        response.close()
      }
    },
  )
}
