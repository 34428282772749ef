import type { Context } from '../../engine/declaring/context.js'
import { GateError } from '../../support/errors.js'
import { javaTrim } from '../../support/java-text.js'
import { pathRules } from '../../support/paths.js'
import { decodeChunks, encoderFor } from '../../support/transcode.js'
import { listSome } from '../../support/wording.js'
import { listAll, partsToRead } from './listing.js'
import { collectText, joinedContent } from '../content.js'
import { applyFilters } from '../filters/kinds.js'
import { ABSENT, Resource, type ResourceInfo } from '../resource.js'
import type { ConcatInput, HeaderOrFooter } from './concat-input.js'
import { FileResource } from '../file-resource.js'
import { StringResource } from '../single/string.js'

const LINE_ENDS = { cr: '\r', mac: '\r', lf: '\n', unix: '\n', crlf: '\r\n', dos: '\r\n' }

async function* endingIn(lineEnd: string, texts: AsyncIterable<string>): AsyncGenerator<string> {
  let tail = ''
  for await (const text of texts) {
    tail = (tail + text.slice(-2)).slice(-2)
    yield text
  }
  if (!tail.endsWith(lineEnd)) yield lineEnd
}

class ConcatResource extends Resource {
  override readonly encoding?: string
  override readonly isFixed: boolean

  constructor(
    readonly name: string,
    private readonly parts: Resource[],
    private readonly input: ConcatInput,
    private readonly context: Context,
  ) {
    super()
    this.encoding = input.outputencoding ?? input.encoding
    this.isFixed = input.collections.length === 0
  }

  override get type(): string {
    return 'concat'
  }

  get label(): string {
    return `concat(${listSome(this.parts.map(({ label }) => label))})`
  }

  stat(): Promise<ResourceInfo> {
    return Promise.resolve({ ...ABSENT, exists: true, size: -1 })
  }

  async *open(signal: AbortSignal): AsyncIterable<Buffer> {
    const { binary, headers, footers, filterbeforeconcat } = this.input
    if (binary) {
      yield* joinedContent(this.parts, signal)
      return
    }
    const encode = encoderFor(this.encoding)
    const [header, footer] = [headers.at(-1), footers.at(-1)]
    const body = filterbeforeconcat ? this.body(signal) : this.filtered(this.body(signal))
    // If there is a header or footer, Ant applies `fixlastline` to the body as a whole too.
    const sections =
      header || footer
        ? [
            header && this.headerOrFooter(header, signal),
            body,
            footer && this.headerOrFooter(footer, signal),
          ].flatMap((each) => (each ? this.withLastLineFixed(each) : []))
        : [body]
    for (const section of sections) for await (const text of section) yield encode(text)
  }

  private async *body(signal: AbortSignal): AsyncGenerator<string> {
    const { encoding, filterbeforeconcat } = this.input
    for (const part of this.parts) {
      const texts = this.withLastLineFixed(decodeChunks(part.open(signal), encoding))
      yield* filterbeforeconcat ? this.filtered(texts) : texts
    }
  }

  private withLastLineFixed(texts: AsyncIterable<string>): AsyncIterable<string> {
    const { collections, eol, fixlastline } = this.input
    if (!fixlastline || collections.length === 0) return texts
    const systemLineEnd = this.context.project.platform === 'win32' ? '\r\n' : '\n'
    return endingIn(eol === 'asis' ? systemLineEnd : LINE_ENDS[eol], texts)
  }

  /** Filters need the whole text in memory. Without filters, the text is streamed. */
  private async *filtered(texts: AsyncIterable<string>): AsyncGenerator<string> {
    const { filterchains } = this.input
    if (filterchains.length === 0) yield* texts
    else yield applyFilters(filterchains, await collectText(texts, this.label))
  }

  private async *headerOrFooter(headerOrFooter: HeaderOrFooter, signal: AbortSignal): AsyncGenerator<string> {
    let { text } = headerOrFooter
    if (headerOrFooter.file !== undefined) {
      const file = new FileResource(headerOrFooter.file, this.context.project)
      text = (await collectText(decodeChunks(file.open(signal), headerOrFooter.encoding), file.label)) + text
    }
    if (javaTrim(text) === '') text = ''
    if (headerOrFooter.trimleading) text = text.replace(/(^|[\r\n])[ \t]+/g, '$1')
    if (headerOrFooter.trim) text = javaTrim(text)
    yield headerOrFooter.filtering ? applyFilters(this.input.filterchains, text) : text
  }
}

function check(input: ConcatInput): void {
  const hasText = javaTrim(input.text) !== ''
  if (hasText === input.collections.length > 0)
    throw new GateError('concat needs either text or nested resources')
  const forText = Object.entries({
    text: hasText,
    'an encoding': (input.encoding ?? input.outputencoding) !== undefined,
    filterchain: input.filterchains.length > 0,
    fixlastline: input.fixlastline,
    'a header or footer': input.headers.length + input.footers.length > 0,
  }).find(([, isUsed]) => isUsed)
  if (input.binary && forText) throw new GateError(`a binary concat cannot have ${forText[0]}`)
}

export async function concatenate(input: ConcatInput, context: Context): Promise<Resource> {
  check(input)
  const parts =
    input.collections.length > 0
      ? await partsToRead(await listAll(input.collections), context)
      : [new StringResource(input.text)]
  const texts = await Promise.all(parts.map((part) => part.toText()))
  const name = input.resourcename ?? `concat (${texts.join(pathRules(context.project.platform).delimiter)})`
  return new ConcatResource(name, parts, input, context)
}
