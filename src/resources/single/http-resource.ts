import type { Address } from '../../net/address.js'
import type { RequestInput } from '../../net/request-attributes.js'
import { doubtAboutRefusal, reach, Unreachable, unreadable } from '../../net/probe.js'
import { charsetOf, decompressed, evidenceOf, readAhead } from '../../net/transport/body.js'
import { isPartOfList, ONLY_ONE_PAGE } from '../../net/transport/next-page.js'
import { prepareRequest, type Response, send } from '../../net/transport/request.js'
import type { Context } from '../../engine/declaring/context.js'
import { NotYet } from '../../support/errors.js'
import { onAbort } from '../../support/timers.js'
import { ABSENT, type ResourceInfo } from '../resource.js'
import { UrlResource } from './url-resource.js'

export class HttpResource extends UrlResource {
  override encoding?: string = undefined
  private info?: Promise<ResourceInfo>

  constructor(
    address: Address,
    private readonly input: RequestInput,
    private readonly context: Context,
  ) {
    super(address)
  }

  stat(): Promise<ResourceInfo> {
    return (this.info ??= this.fetchInfo())
  }

  async *open(signal: AbortSignal): AsyncIterable<Buffer> {
    try {
      const response = await this.fetch('body')
      const stopListening = onAbort(signal, () => response.close())
      try {
        if (isPartOfList(this.address.url, response)) this.context.doubt(`${this.label} ${ONLY_ONE_PAGE}`)
        this.encoding = charsetOf(response)
        // A Content-Encoding that was not requested describes the file itself, such as a .tar.gz, so the
        // bytes are not decompressed.
        const wasRequested = this.input.header.some(({ name }) => name === 'accept-encoding')
        yield* wasRequested ? decompressed(response) : response.body
        signal.throwIfAborted()
      } finally {
        stopListening()
        response.close()
      }
    } catch (error) {
      throw unreadable(this.label, error)
    }
  }

  /** The start of the body is read inside the probe, so that a request whose body stalls is sent again. */
  private async fetch(wanted: 'head' | 'body'): Promise<Response> {
    const request = await prepareRequest(this.address, this.input, this.context)
    return reach(request.target, this.context, async (signal) => {
      const response = await send(request, signal)
      const { status, route, declined } = response
      // Ant does not fail on a redirect that it declines to follow, but reads the body of the redirect
      // response.
      if (declined && request.isXml) this.context.doubt(`${this.label} ${declined}`)
      else if (declined) {
        response.close()
        throw new NotYet(`${this.label} ${declined}`)
      }
      if (status >= 400) {
        const details = { doubt: doubtAboutRefusal(response), evidence: await evidenceOf(response) }
        throw new Unreachable(`answered ${status}${route}`, details)
      }
      if (wanted === 'body') return { ...response, body: await readAhead(response.body) }
      response.close()
      return response
    })
  }

  private async fetchInfo(): Promise<ResourceInfo> {
    try {
      const response = await this.fetch('head')
      const { 'content-length': size = -1, 'last-modified': modified = '' } = response.headers
      return {
        exists: true,
        directory: this.isDirectory,
        size: Number(size),
        modified: Date.parse(modified) || 0,
      }
    } catch (error) {
      if (!(error instanceof Unreachable)) throw error
      this.context.addNote({ note: `the server ${error.message}`, evidence: error.evidence })
      if (error.doubt) this.context.doubt(`${this.label} ${error.doubt}`)
      return { ...ABSENT, directory: this.isDirectory }
    }
  }
}
