import fs from 'node:fs'
import { pathToFileURL } from 'node:url'
import { type Address, parseAddress } from '../../conditions/network/address.js'
import type { Context } from '../../engine/context.js'
import { decodeCredential as percentDecode } from '../../support/credentials.js'
import { GateError } from '../../support/errors.js'
import { type PathScope, resolveFile } from '../../support/paths.js'
import { quote } from '../../support/wording.js'
import type { Resource, ResourceInfo } from '../resource.js'
import { FileResource } from './file-resource.js'
import { UrlResource } from './url-resource.js'

/** A file: or jar: URL, whose content is another resource's. */
class LocalUrlResource extends UrlResource {
  constructor(
    address: Address,
    private readonly inner: Resource,
  ) {
    super(address)
  }

  async stat(): Promise<ResourceInfo> {
    return { ...(await this.inner.stat()), directory: this.isDirectory }
  }

  open(signal: AbortSignal): AsyncIterable<Buffer> {
    return this.inner.open(signal)
  }
}

export function addressOfFile(file: string): Address {
  const isFolder = fs.statSync(file, { throwIfNoEntry: false })?.isDirectory()
  return parseAddress(pathToFileURL(isFolder ? `${file}/` : file).href, ['file'])
}

/** As in Java, `file:a.txt` is relative, which the web's URL rules would make absolute. */
export function fileOfUrl(url: string, scope: PathScope): string {
  const [, host = '', written = ''] = /^file:(?:\/\/([^/]*))?([^?#]*)/i.exec(url) ?? []
  const path = percentDecode(written)
  const isLocal = /^(localhost)?$/i.test(host)
  if (path.includes('\0')) throw new GateError('a path cannot hold a NUL character')
  if (scope.platform === 'win32')
    return resolveFile(scope, isLocal ? path.replace(/^\/(?=[a-z]:)/i, '') : `//${host}${path}`)
  if (isLocal) return resolveFile(scope, path)
  throw new GateError(
    `${quote(url)} names the host ${host}; write file:///path, or file:path for a relative one`,
  )
}

export function localResource(address: Address, { project }: Context): Resource {
  if (address.scheme !== 'file')
    throw new GateError(`${address.scheme}: URLs are not supported; http:, https:, file: and jar: are`)
  return new LocalUrlResource(address, new FileResource(fileOfUrl(address.shown, project), project))
}
