import { type LinePattern, matchLine } from './line-pattern.js'

/** One entry of a checksum file: the digest in lower case, and the name of the file that it belongs to. */
export interface Entry {
  digest: string
  name?: string
}

export type Format = 'CHECKSUM' | 'MD5SUM' | 'SVF' | LinePattern

/** A line from `sha256sum`. A leading backslash means that the name has escapes, and `*` marks binary mode. */
const SUM_LINE = /^(?<escaped>\\)?(?<digest>[0-9a-f]{32,128})[ \t][ *^?]?(?<name>.+)$/is
/** A line from `sha256sum --tag`, BSD's `sha256` or `openssl dgst`. */
const TAG_LINE = /^(?<escaped>\\)?[\w/-]+ ?\((?<name>.*)\) ?= (?<digest>[0-9a-f]{32,128})$/is
/** Older versions of certutil put a space between bytes. */
const BARE_LINE = /^([0-9a-f]{2} ?){16,64}$/i
const CERTUTIL_HEADING = /^\w+ hash of (?:file )?(.+):$/
const ESCAPES: Record<string, string> = { n: '\n', r: '\r' }

function namedEntry(line: string, form: RegExp): Entry | undefined {
  const { escaped, digest, name = '' } = form.exec(line)?.groups ?? {}
  if (!digest) return undefined
  const plain = escaped ? name.replace(/\\(.)/g, (_, next: string) => ESCAPES[next] ?? next) : name
  return { digest: digest.toLowerCase(), name: plain }
}

/**
 * A digest without a name must start the file or follow certutil's heading, which ends in a colon in every
 * language.
 */
function bareEntry(line: string, previous: string | undefined): Entry | undefined {
  if (!BARE_LINE.test(line) || (previous !== undefined && !previous.endsWith(':'))) return undefined
  return { digest: line.replaceAll(' ', '').toLowerCase(), name: CERTUTIL_HEADING.exec(previous ?? '')?.[1] }
}

/** Reads only the first line and ignores the file name in it, as Ant does. */
function firstLineEntries(line: string, pattern: LinePattern): Entry[] {
  const digest = matchLine(pattern, line)?.get(0)
  return digest && /^[0-9a-f]+$/i.test(digest) ? [{ digest: digest.toLowerCase() }] : []
}

export function readListing(text: string, format: Format): Entry[] {
  const written = text.split(/\r\n|\r|\n/)
  const [first = ''] = written
  if (typeof format !== 'string') return firstLineEntries(first, format)
  const lines = written.map((line) => line.trim()).filter((line) => line !== '' && !line.startsWith('#'))
  const entryAt = (line: string, index: number): Entry | undefined => {
    if (format !== 'CHECKSUM') return namedEntry(line, format === 'SVF' ? TAG_LINE : SUM_LINE)
    return bareEntry(line, lines[index - 1]) ?? namedEntry(line, SUM_LINE) ?? namedEntry(line, TAG_LINE)
  }
  return lines.flatMap((line, index) => entryAt(line, index) ?? [])
}
