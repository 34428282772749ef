import fs from 'node:fs'
import path from 'node:path'
import type { Run } from '../engine/declaring/project.js'
import type { Environment } from '../engine/state/environment.js'
import type { Timing } from '../engine/waiting/waiting.js'
import { withoutMark } from '../support/byte-order-mark.js'
import { decodeText } from '../support/decode.js'
import { parseDuration } from '../support/duration.js'
import { GateError, messageOf } from '../support/errors.js'
import { isAntFalse, isAntTrue } from '../support/java-text.js'
import { type PathScope, resolveFile } from '../support/paths.js'
import type { Source } from '../support/position.js'
import { readFileBytes } from '../support/read-file.js'
import { quote } from '../support/wording.js'
import { makeSource } from '../syntax/parse.js'
import type { Duration, Options } from './options.js'

type Warn = (message: string) => void

export function parseBoolean(input: string, text: string | undefined): boolean | undefined {
  const word = text?.trim()
  if (!word) return undefined
  if (isAntTrue(word) || isAntFalse(word)) return isAntTrue(word)
  throw new GateError(`${input}: ${quote(word)} is not true or false`)
}

/** Splits a list of paths at line ends and commas. */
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

function currentFolder(): string | undefined {
  try {
    return process.cwd()
  } catch {
    return undefined
  }
}

/** Returns the folder that file names in a report are relative to, even if the current folder has been removed. */
export const reportRoot = (): string => currentFolder() ?? path.parse(process.execPath).root

export function workingDirectoryOf({ workingDirectory }: Options, env: Environment): string {
  const [workspace, given] = [env.GITHUB_WORKSPACE || '.', workingDirectory || '.']
  if (!path.isAbsolute(workspace) && !path.isAbsolute(given) && !currentFolder())
    throw new GateError('the current folder has been removed')
  const folder = resolveFile({ basedir: workspace, platform: process.platform }, given)
  requireFolder('working-directory', folder)
  return folder
}

/** Throws unless the folder exists, because in a missing folder every `not exists(…)` would pass. */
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
  for (const [index, line] of withoutMark(text)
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
  run: Run,
): Promise<Map<string, string>> {
  const given =
    typeof properties === 'string'
      ? parsePropertyLines(properties)
      : new Map(
          Object.entries(properties).flatMap(([name, value]) =>
            value === undefined || value === null ? [] : [[name, String(value)]],
          ),
        )
  if (!propertiesFile) return given
  const { readPropertiesFile } = await import('./properties-file.js')
  return new Map([...(await readPropertiesFile(propertiesFile, given, run)), ...given])
}
