import { statIfThere } from '../../support/read-file.js'

/** jarsigner cuts an alias to this many characters for the name of its signature file. */
const SHORT_NAME_LENGTH = 8

/**
 * Whether a jar has a signature file: any, or that of one alias. As in Ant, the signature is not verified,
 * and a file that is no zip archive has none. One that cannot be read is an error.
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
