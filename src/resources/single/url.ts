import { posix } from 'node:path'
import {
  type Address,
  hideCredentials,
  isHttp,
  JAVA_SCHEMES,
  javaUrl,
  parseAddress,
} from '../../net/address.js'
import { requestAttributes } from '../../net/request-attributes.js'
import { headerSlot } from './header.js'
import { file, optional, searchTerm, text } from '../../engine/declaring/attributes.js'
import { define } from '../../engine/declaring/definition.js'
import { GateError } from '../../support/errors.js'
import { quote } from '../../support/wording.js'
import { RESOURCE } from '../kinds.js'

function resolveAgainst(base: Address, relativePath: string): Address {
  const parse = (url: string): Address => parseAddress(url, JAVA_SCHEMES, 'relativePath')
  if (URL.canParse(relativePath)) return parse(relativePath)
  if (!isHttp(base)) {
    // The WHATWG URL parser supports neither a relative file: URL nor the path inside a jar: URL.
    const [, root = '', path = ''] = /^(jar:.*?!|\w+:(?:\/\/[^/]*)?)(.*)$/s.exec(base.shown) ?? []
    const folder = relativePath.startsWith('/') ? '' : path.slice(0, path.lastIndexOf('/') + 1)
    return parse(root + posix.normalize(folder + relativePath))
  }
  if (!URL.canParse(relativePath, base.url.href))
    throw new GateError(`${quote(relativePath)} is not a valid path in a URL`, { attribute: 'relativePath' })
  const address = parse(new URL(relativePath, base.url).href)
  return address.url.origin === base.url.origin
    ? { ...base, url: address.url, shown: address.shown }
    : address
}

export const url = define(RESOURCE, {
  name: 'url',
  summary: 'The content of an http:, https:, file: or jar: URL.',
  example: "json(url('http://localhost:8080/health')).status == 'UP'",
  attributes: {
    url: optional(searchTerm(javaUrl), 'The URL. Credentials in it are sent as Basic authentication.'),
    file: optional(file, 'A file, in place of `url`.'),
    baseURL: optional(
      searchTerm(javaUrl),
      'The URL that `relativePath` is resolved against, in place of `url`.',
    ),
    relativePath: optional(searchTerm(text), 'A URL relative to `baseURL`.'),
    ...requestAttributes,
  },
  positional: ['url'],
  children: headerSlot,
  async evaluate(input, context) {
    const { baseURL, relativePath } = input
    const { secrets } = context.project.run
    for (const given of [input.url, baseURL]) if (given) hideCredentials(given, secrets)
    const isRelative = (baseURL ?? relativePath) !== undefined
    if ([input.url, input.file, isRelative || undefined].filter((each) => each !== undefined).length > 1)
      throw new GateError('url takes only one of url, file, and baseURL with relativePath')
    const address = baseURL && relativePath !== undefined ? resolveAgainst(baseURL, relativePath) : input.url
    if (address) hideCredentials(address, secrets)
    if (address && isHttp(address)) {
      const { HttpResource } = await import('./http-resource.js')
      return new HttpResource(address, input, context)
    }
    const { localResource, addressOfFile } = await import('./local-url-resource.js')
    if (address) return localResource(address, context)
    if (input.file !== undefined) return localResource(addressOfFile(input.file), context)
    throw new GateError('url needs a url, a file, or a baseURL with a relativePath')
  },
})
