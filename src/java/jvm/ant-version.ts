import fs from 'node:fs'
import { GateError } from '../../support/errors.js'
import type { Ant } from './installation.js'

/** The version of Ant whose verdicts antgate gives. */
export const IMPLEMENTED_ANT_VERSION = '1.10.13'

const ENTRY = 'org/apache/tools/ant/version.txt'
const LOCAL_HEADER = { size: 30, method: 8, extraLength: 28 }
const LONGEST_ENTRY = 1024

/**
 * Properties are read synchronously and the zip reader is asynchronous, so this finds the one small entry by
 * its local header.
 */
function versionText(jar: Buffer): string {
  let at = jar.indexOf(ENTRY)
  while (
    at >= 0 &&
    jar.toString('latin1', at - LOCAL_HEADER.size, at - LOCAL_HEADER.size + 4) !== 'PK\x03\x04'
  )
    at = jar.indexOf(ENTRY, at + 1)
  if (at < 0) return ''
  const header = jar.subarray(at - LOCAL_HEADER.size)
  const start = at + ENTRY.length + header.readUInt16LE(LOCAL_HEADER.extraLength)
  const data = jar.subarray(start, start + LONGEST_ENTRY)
  const isStored = header.readUInt16LE(LOCAL_HEADER.method) === 0
  return (isStored ? data : process.getBuiltinModule('node:zlib').inflateRawSync(data)).toString('latin1')
}

/** What `ant -version` would print. */
export function antBanner({ core }: Ant): string {
  const text = versionText(fs.readFileSync(core))
  const [version, date = ''] = [/^VERSION=([\w.-]+)/m, /^DATE=([\w ]+)/m].map((line) => line.exec(text)?.[1])
  if (!version) throw new GateError(`${core} does not say which version of Ant it is`)
  return `Apache Ant(TM) version ${version} compiled on ${date}`
}
