import type { Address } from '../../net/address.js'
import type { RequestInput } from '../../net/request-attributes.js'
import { doubtAboutStatus, reach, Silent, Unreachable } from '../../net/probe.js'
import { charsetOf, decompressed, evidenceOf, readAhead } from '../../net/transport/body.js'
import { prepareRequest, type Response, send } from '../../net/transport/request.js'
import type { Context } from '../../engine/declaring/context.js'
import { NoAnswer, NotYet } from '../../support/errors.js'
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
    return (this.info ??= this.look())
  }

  async *open(signal: AbortSignal): AsyncIterable<Buffer> {
    try {
      const response = await this.fetch('body')
      const stopListening = onAbort(signal, () => response.close())
      try {
        this.encoding = charsetOf(response)
        // Unasked for, a coding describes the file itself, as with a .tar.gz, whose bytes must stay as they are.
        const isAsked = this.input.header.some(({ name }) => name === 'accept-encoding')
        yield* isAsked ? decompressed(response) : response.body
        signal.throwIfAborted()
      } finally {
        stopListening()
        response.close()
      }
    } catch (error) {
      if (error instanceof NoAnswer)
        throw new NoAnswer(`${this.label} gave ${error.message} that was complete`)
      if (!(error instanceof Unreachable)) throw error
      throw new (error instanceof Silent ? NoAnswer : NotYet)(`${this.label} ${error.message}`, {
        evidence: error.evidence,
      })
    }
  }

  /** The start of a body is read within the probe, so that one that stalls is asked for again. */
  private async fetch(wanted: 'head' | 'body'): Promise<Response> {
    const request = await prepareRequest(this.address, this.input, this.context)
    return reach(request.target, this.context, async (signal) => {
      const response = await send(request, signal)
      const { status, route } = response
      if (status >= 400) {
        const details = { doubt: doubtAboutStatus(status), evidence: await evidenceOf(response) }
        throw new Unreachable(`answered ${status}${route}`, details)
      }
      if (wanted === 'body') return { ...response, body: await readAhead(response.body) }
      response.close()
      return response
    })
  }

  private async look(): Promise<ResourceInfo> {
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
      this.context.cite({ note: `the server ${error.message}`, evidence: error.evidence })
      if (error.doubt) this.context.doubt(`${this.label} ${error.doubt}`)
      return { ...ABSENT, directory: this.isDirectory }
    }
  }
}
