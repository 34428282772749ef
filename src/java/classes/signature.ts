import { statIfThere } from '../../support/read-file.js'

/** jarsigner truncates an alias to this many characters when it names the signature file. */
const SHORT_NAME_LENGTH = 8

/**
 * Whether a jar has a signature file, for any alias or for the given one. As in Ant, the signature is not
 * verified and a file that is not a zip archive counts as unsigned; an unreadable file is an error.
 */
export async function isSigned(file: string, name?: string, signal?: AbortSignal): Promise<boolean> {
  const { entriesIfZip } = await import('../jvm/containers.js')
  if (!(await statIfThere(file, file))?.isFile()) return false
  const entries = (await entriesIfZip(file, file, signal)) ?? []
  if (name === undefined) return entries.some((entry) => /^META-INF\/.*\.SF$/s.test(entry.name))
  const alias = name.replace(/[^\w-]/g, '_').toUpperCase()
  const wanted = [alias, alias.slice(0, SHORT_NAME_LENGTH)].map((each) => `META-INF/${each}.SF`)
  return entries.some((entry) => wanted.includes(entry.name))
}
