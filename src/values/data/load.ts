import { asJson } from '../../engine/model/json.js'
import type { Value } from '../../engine/model/value.js'
import type { Context } from '../../engine/declaring/context.js'
import { readBytes } from '../../resources/content.js'
import type { Resource } from '../../resources/resource.js'
import { decodeText, normalizeLineEnds } from '../../support/decode.js'
import { GateError, NotYet } from '../../support/errors.js'
import { Malformed } from '../../support/malformed.js'
import { TooLarge } from './formats/memory-budget.js'
import { isDotenvName } from './formats/dotenv.js'
import { readJson } from './formats/json.js'
import { runWithPauses } from './formats/parsing.js'

const PARSERS = {
  read: (text) => (text.endsWith('\n') ? text.slice(0, -1) : text),
  json: (text, signal) => runWithPauses(readJson(text), signal),
  yaml: async (text, signal) =>
    runWithPauses((await import('./formats/yaml/index.js')).readYaml(text), signal),
  toml: async (text, signal) => runWithPauses((await import('./formats/toml.js')).readToml(text), signal),
  xml: async (text, signal) => runWithPauses((await import('./formats/xml.js')).readXml(text), signal),
  properties: async (text, _, source) =>
    (await import('./formats/properties.js')).readProperties(text, source),
} satisfies Record<string, (text: string, signal: AbortSignal, source: Resource) => Value | Promise<Value>>

export type Format = keyof typeof PARSERS

/**
 * Converts a parser's error to a message for the user. `kind` is what the source should have been, such as
 * `valid JSON`.
 */
export function parseFailure(error: unknown, source: Resource, kind: string): unknown {
  if (error instanceof TooLarge) return new GateError(`${source.label} is too large: ${error.message}`)
  if (!(error instanceof Malformed)) return error
  // The error is retried, because a file may be half written, and a starting server may return a placeholder page.
  return new (source.isFixed ? GateError : NotYet)(`${source.label} is not ${kind}: ${error.message}`)
}

/**
 * Caches the last parsed document. A source often reads several fields of one file, and a wait reads it at
 * every attempt.
 */
const parseCache = (): { parsed?: { key: string; text: string; value: Value } } => ({})

/** Parses a file or resource. Errors give the position and the cause, but never the content, which may be secret. */
export async function loadData(
  source: Resource,
  format: Format,
  context: Context,
  encoding?: string,
): Promise<Value> {
  const { run } = context.project
  const text = normalizeLineEnds(
    decodeText(await readBytes(source, context), {
      encoding: encoding ?? source.encoding,
      isLatinByDefault: format === 'properties' && !isDotenvName(source.name),
      onGuess: (message) => run.warn(`${source.label} ${message}; save it as UTF-8, or name its encoding`),
    }),
  )
  const cache = run.store.get(parseCache)
  const key = `${format} ${source.name}`
  if (cache.parsed?.key === key && cache.parsed.text === text) return cache.parsed.value
  cache.parsed = undefined
  try {
    const value = await PARSERS[format](text, context.signal, source)
    // The round trip through JSON turns XML selections and numbers into plain data, whose pieces can be masked.
    if (source.isFixed) run.secrets.addPiecesOf(source.name, JSON.parse(asJson(value)))
    cache.parsed = { key, text, value }
    return value
  } catch (error) {
    throw parseFailure(error, source, `valid ${format.toUpperCase()}`)
  }
}
