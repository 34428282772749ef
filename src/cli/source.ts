import fs from 'node:fs'
import { isContextName } from '../engine/state/runner-contexts.js'
import { decodeText } from '../support/decode.js'
import { GateError } from '../support/errors.js'
import { collectBytes } from '../support/read-file.js'
import { unlessAborted } from '../support/timers.js'
import type { Arguments } from './arguments.js'

/** Otherwise `ci.yml` would be read as the name of a property. */
const namesFile = (source: string, { properties = {}, propertiesFile }: Arguments['options']): boolean =>
  /^[\w./\\:-]+$/.test(source) &&
  !Object.hasOwn(Object(properties) as object, source) &&
  !propertiesFile &&
  !isContextName(source) &&
  (/\.(ya?ml|gate|xml)$/.test(source) || (/[./\\]/.test(source) && fs.existsSync(source)))

export async function readSource(
  { source, options }: Arguments,
  signal: AbortSignal,
): Promise<string | undefined> {
  if (source === undefined && !options.file)
    throw new GateError('there is no condition: give one, or --file; see --help')
  if (source !== undefined && namesFile(source, options)) {
    const advice = /\.ya?ml$/.test(source)
      ? `for the gates in a workflow, run antgate check ${source}`
      : `give it as --file ${source}`
    throw new GateError(`${source} is a file, and not a condition; ${advice}`)
  }
  if (source !== '-') return source
  return decodeText(await unlessAborted(collectBytes(process.stdin, 'standard input'), signal))
}
