import { integer, optional, searchTerm, text } from '../../engine/declaring/attributes.js'
import { condition } from '../../engine/declaring/definition.js'
import { GateError } from '../../support/errors.js'
import { quote } from '../../support/wording.js'
import { checkHost, JAVA_SCHEMES, parseAddress } from '../../net/address.js'

function hostOf(url: string): string {
  const { host, shown } = parseAddress(url, JAVA_SCHEMES)
  // The URL parser drops `localhost` from a file: URL, so the host is also read from the text.
  const written = /^\w+:\/\/([^/?#]*)/.exec(shown)?.[1]
  if (!written) throw new GateError(`${quote(shown)} names no host`, { attribute: 'url' })
  return host || written
}

export const isreachable = condition({
  name: 'isreachable',
  summary: 'A host answers a ping; where pinging is not allowed, it accepts or refuses TCP port 7.',
  example: "isreachable('localhost', timeout=5)",
  exactCase: true,
  attributes: {
    host: optional(searchTerm(text), 'The host name or address.', ''),
    url: optional(searchTerm(text), 'A URL whose host is meant, in place of `host`.', ''),
    timeout: optional(integer, 'The seconds to wait for an answer, and at least one.', 30),
  },
  positional: ['host'],
  async evaluate({ host, url, timeout }, context) {
    if (host === '' && url === '') throw new GateError('isreachable needs a host or a url')
    if (timeout < 0) throw new GateError('the timeout cannot be negative', { attribute: 'timeout' })
    if (host !== '' && url !== '') throw new GateError('isreachable takes a host or a url, not both')
    const name = host || hostOf(url)
    checkHost(name, host ? 'host' : 'url', context)
    const { checkReachable } = await import('./isreachable-check.js')
    return checkReachable(name, timeout, context)
  },
})
