import fs from 'node:fs'
import path from 'node:path'
import { resolveEntries } from '../engine/state/expansion.js'
import type { Environment } from '../engine/state/environment.js'
import type { Timing } from '../engine/waiting/waiting.js'
import { decodeText } from '../support/decode.js'
import { parseDuration } from '../support/duration.js'
import { GateError, messageOf } from '../support/errors.js'
import { isAntFalse, isAntTrue } from '../support/java-text.js'
import { suggest } from '../support/nearest.js'
import { type PathScope, resolveFile } from '../support/paths.js'
import type { Source } from '../support/position.js'
import { decodeProperties } from '../java/formats/properties.js'
import { readFileBytes } from '../support/read-file.js'
import { quote } from '../support/wording.js'
import { makeSource } from '../syntax/parse.js'
import type { Duration, Options } from './options.js'

type Warn = (message: string) => void

const OPTION_NAMES = Object.keys({
  file: 0,
  target: 0,
  properties: 0,
  propertiesFile: 0,
  workingDirectory: 0,
  wait: 0,
  interval: 0,
  stableFor: 0,
  strict: 0,
  plugins: 0,
  token: 0,
  checkRunId: 0,
  validate: 0,
  env: 0,
  signal: 0,
  onLog: 0,
} satisfies Record<keyof Options, 0>)

/** The library is also called from untyped code, where a misspelt option would silently do nothing. */
export function checkCall(source: unknown, options: Options): void {
  if (source !== undefined && typeof source !== 'string') throw new GateError('the source must be text')
  const unknown = Object.keys(options).find((name) => !OPTION_NAMES.includes(name))
  if (unknown) throw new GateError(`there is no option ${unknown}${suggest(unknown, OPTION_NAMES)}`)
}

export function parseBoolean(input: string, text: string | undefined): boolean | undefined {
  const word = text?.trim()
  if (!word) return undefined
  if (isAntTrue(word) || isAntFalse(word)) return isAntTrue(word)
  throw new GateError(`${input}: ${quote(word)} is not true or false`)
}

/** Paths, one to a line or parted by commas. */
export const splitList = (text: string): string[] =>
  text
    .split(/[\n,]/)
    .map((item) => item.trim())
    .filter(Boolean)

function durationOf(input: string, value: Duration | undefined): number | undefined {
  if (value === undefined || String(value).trim() === '') return undefined
  try {
    return parseDuration(String(value))
  } catch (error) {
    throw new GateError(`${input}: ${messageOf(error)}`)
  }
}

export function timingOf({ wait, interval, stableFor }: Options, warn: Warn): Timing {
  const timing = {
    timeoutMs: durationOf('wait', wait) || undefined,
    intervalMs: durationOf('interval', interval),
    stableForMs: durationOf('stable-for', stableFor),
  }
  if (timing.stableForMs && !timing.timeoutMs) warn('stable-for has no effect without wait')
  return timing
}

export function workingDirectoryOf({ workingDirectory }: Options, env: Environment): string {
  const start = { basedir: path.resolve(env.GITHUB_WORKSPACE || '.'), platform: process.platform }
  const folder = resolveFile(start, workingDirectory || '.')
  requireFolder('working-directory', folder)
  return folder
}

/** In a folder that is not there, every `not exists(…)` would pass. */
export function requireFolder(what: string, folder: string): void {
  if (!fs.existsSync(folder)) throw new GateError(`${what}: ${folder} does not exist`)
  if (!fs.statSync(folder).isDirectory()) throw new GateError(`${what}: ${folder} is not a folder`)
}

export async function loadSource(
  text: string | undefined,
  { file }: Options,
  scope: PathScope,
  warn: Warn,
): Promise<Source> {
  if (text?.trim() && file) throw new GateError('give either condition or file, not both')
  if (!file) {
    if (!text) throw new GateError('there is no condition: give condition or file')
    return makeSource(text)
  }
  const absolute = resolveFile(scope, file)
  const bytes = await readFileBytes(absolute, `the file ${file}`)
  return makeSource(
    decodeText(bytes, { onGuess: (message) => warn(`${file} ${message}; save it as UTF-8`) }),
    absolute,
  )
}

export function parsePropertyLines(text: string): Map<string, string> {
  const properties = new Map<string, string>()
  for (const [index, line] of text
    .replace(/^\ufeff/, '')
    .split(/\r\n|\r|\n/)
    .entries()) {
    if (/^\s*(#|$)/.test(line)) continue
    const equals = line.indexOf('=')
    const [name, value] = [line.slice(0, Math.max(equals, 0)), line.slice(equals + 1)]
    // The line itself is not shown: it may be a piece of a secret.
    if (!name.trim()) throw new GateError(`properties, line ${index + 1}: expected name=value`)
    // Spaces belong to the value, unless the line is written `name = value`.
    properties.set(name.trim(), name === name.trimEnd() ? value : value.trimStart())
  }
  return properties
}

export async function givenProperties(
  { properties = {}, propertiesFile }: Options,
  scope: PathScope,
  lookUp: (name: string) => string | undefined,
  warn: Warn,
): Promise<Map<string, string>> {
  const given =
    typeof properties === 'string'
      ? parsePropertyLines(properties)
      : new Map(Object.entries(properties).map(([name, value]) => [name, String(value)]))
  if (!propertiesFile) return given
  const bytes = await readFileBytes(
    resolveFile(scope, propertiesFile),
    `the properties-file ${propertiesFile}`,
  )
  const loaded = resolveEntries(
    decodeProperties(bytes, propertiesFile, warn),
    (name) => given.get(name) ?? lookUp(name),
  )
  return new Map([...loaded, ...given])
}
