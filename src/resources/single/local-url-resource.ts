import fs from 'node:fs'
import { pathToFileURL } from 'node:url'
import { type Address, parseAddress } from '../../net/address.js'
import type { Context } from '../../engine/declaring/context.js'
import { decodeCredential as percentDecode } from '../../support/credentials.js'
import { GateError } from '../../support/errors.js'
import { type PathScope, resolveFile } from '../../support/paths.js'
import { quote } from '../../support/wording.js'
import { ABSENT, type Resource, type ResourceInfo } from '../resource.js'
import { FileResource } from '../file-resource.js'
import { UrlResource } from './url-resource.js'

class FileUrlResource extends UrlResource {
  constructor(
    address: Address,
    private readonly file: FileResource,
  ) {
    super(address)
  }

  async stat(): Promise<ResourceInfo> {
    return { ...(await this.file.stat()), directory: this.isDirectory }
  }

  open(signal: AbortSignal): AsyncIterable<Buffer> {
    return this.file.open(signal)
  }
}

/** A URL such as `jar:file:lib/a.jar!/entry`. Without an entry, it refers to the archive itself. */
class JarUrlResource extends UrlResource {
  constructor(
    address: Address,
    private readonly archive: FileResource,
    private readonly entry: string,
    private readonly signal: AbortSignal,
  ) {
    super(address)
  }

  async stat(): Promise<ResourceInfo> {
    const whole = await this.archive.stat()
    if (!whole.exists || whole.directory) return ABSENT
    const { listZip } = await import('../../support/zip.js')
    const entries = await listZip(this.archive.path, { label: this.archive.label, signal: this.signal })
    const found = this.entry
      ? entries.find(({ name }) => name === this.entry || name === `${this.entry}/`)
      : whole
    // As in Java, an entry has the time of its archive.
    return found ? { ...whole, size: found.size, directory: this.isDirectory } : ABSENT
  }

  async *open(signal: AbortSignal): AsyncIterable<Buffer> {
    if (!this.entry) throw new GateError(`${this.label} names no entry after !/`)
    const { openZipEntry } = await import('../../support/zip.js')
    yield* openZipEntry(this.archive.path, this.entry, { label: this.archive.label, signal })
  }
}

export function addressOfFile(file: string): Address {
  const isFolder = fs.statSync(file, { throwIfNoEntry: false })?.isDirectory()
  return parseAddress(pathToFileURL(isFolder ? `${file}/` : file).href, ['file'])
}

/** As in Java, `file:a.txt` is a relative path. The WHATWG URL parser would make it absolute. */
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

export function localResource(address: Address, { project, signal }: Context): Resource {
  const { scheme, shown } = address
  const fileAt = (url: string): FileResource => new FileResource(fileOfUrl(url, project), project)
  if (scheme === 'file') return new FileUrlResource(address, fileAt(shown))
  if (scheme !== 'jar')
    throw new GateError(`${scheme}: URLs are not supported; http:, https:, file: and jar: are`)
  const [, archive, entry = ''] = /^jar:(file:.*?)!\/([^#]*)/is.exec(shown) ?? []
  if (!archive)
    throw new GateError(`${quote(shown)} is not supported; a jar: URL reads jar:file:ARCHIVE!/ENTRY`)
  return new JarUrlResource(address, fileAt(archive), percentDecode(entry), signal)
}
