import { readBriefly, textOf } from '../transport/body.js'
import type { Response } from '../transport/request.js'

const SIGN_IN =
  /(?<![a-z])(log[-_]?[io]n|sign[-_]?[io]n|sso|saml2?|o?auth2?|authori[sz]e|authenticate|sessions?)(?![a-z])/i
const DOWNLOAD =
  /\.(zip|t?gz|t?bz2?|t?xz|zst|tar|7z|[jwae]ar|pom|whl|gem|crate|nupkg|deb|rpm|apk|exe|msi|dmg|pkg|bin|iso|json|xml|ya?ml|txt|pdf|sig|asc|sha\d+)$/i
const PAGE_CHARACTERS = 256 * 1024
const PAGE_MS = 2000

/**
 * Describes the page that a redirect led to, if that page is not the requested resource. A server that needs
 * a login often redirects every request to one page, whose status then means nothing. A redirect to a mirror
 * or a release's own page is fine.
 */
export async function describeWrongRedirect(asked: URL, response: Response): Promise<string | undefined> {
  const { redirectedTo: landed, headers } = response
  const type = String(headers['content-type'] ?? '')
  if (!landed || !/^$|^text\/|html|json/i.test(type)) return undefined
  const name = asked.pathname.split('/').findLast(Boolean)
  const keepsName = name !== undefined && landed.pathname.includes(name)
  const isNew = (part: 'hostname' | 'pathname'): boolean =>
    SIGN_IN.test(landed[part]) && !SIGN_IN.test(asked[part])
  const isSignIn = isNew('pathname') || (isNew('hostname') && !keepsName)
  if (isSignIn && !keepsName) return 'a sign-in page'
  if (response.status >= 300 || /json/i.test(type) || (keepsName && !isSignIn)) return undefined
  const text = await readBriefly(
    response,
    textOf(response),
    PAGE_MS,
    ({ length }) => length >= PAGE_CHARACTERS,
  )
  if (!/html/i.test(type) && !/^\s*<(!doctype html|html|head|body|form)\b/i.test(text)) return undefined
  const leadsBack =
    name !== undefined && [...landed.searchParams.values()].some((value) => value.includes(asked.pathname))
  const asksForLogin = /type=["']?password\b|<title>[^<]{0,100}\b(sign|log)[ -]?in\b/i.test(text)
  if (isSignIn || leadsBack || asksForLogin) return 'a sign-in page'
  if (DOWNLOAD.test(asked.pathname)) return 'a web page, and not to the file'
  return name !== undefined && landed.pathname === '/' ? 'a home page' : undefined
}
