import fs from 'node:fs'
import path from 'node:path'
import { fileURLToPath, pathToFileURL } from 'node:url'
import { collectBytes, fileChunks, fileError, statIfThere } from '../../support/read-file.js'
import { listZip, NotAZip, type ZipEntry } from '../../support/zip.js'

/** A file on a class path. */
export interface Item {
  /** The folder, jar or image that holds the file, as messages show it. */
  place: string
  open(signal: AbortSignal): AsyncIterable<Buffer> | Iterable<Buffer>
}

/** A folder, a jar or a JDK's image. */
export interface Container {
  find(name: string): Item | undefined | Promise<Item | undefined>
  /** The paths that a jar's manifest adds to the class path. */
  alsoSearched: string[]
}

export async function* chunksOf(item: Item, signal: AbortSignal): AsyncGenerator<Buffer> {
  yield* item.open(signal)
}

export const readItem = (item: Item, signal: AbortSignal): Promise<Buffer> =>
  collectBytes(chunksOf(item, signal), `a file in ${item.place}`)

const FIRST_MULTI_RELEASE = 9

export const folderContainer = (folder: string, place: string): Container => ({
  alsoSearched: [],
  async find(name) {
    const [file, label] = [path.join(folder, name), path.join(place, name)]
    return (await statIfThere(file, label)) && { place, open: (signal) => fileChunks(file, label, signal) }
  },
})

/** Returns undefined for a file that is not a zip archive, which Java skips. An unreadable file is an error. */
export async function entriesIfZip(
  file: string,
  label: string,
  signal?: AbortSignal,
): Promise<ZipEntry[] | undefined> {
  await fs.promises.access(file, fs.constants.R_OK).catch((error) => Promise.reject(fileError(error, label)))
  try {
    return await listZip(file, { label, signal })
  } catch (error) {
    if (error instanceof NotAZip) return undefined
    throw error
  }
}

function linkedPaths(classPath: string, jar: string): string[] {
  return (classPath.match(/\S+/g) ?? []).flatMap((link) => {
    try {
      return [path.resolve(fileURLToPath(new URL(link, pathToFileURL(jar))))]
    } catch {
      // Java also ignores Class-Path entries that are not file URLs.
      return []
    }
  })
}

/** `javaVersion` picks among the variants in a multi-release jar. */
export async function jarContainer(
  jar: string,
  place: string,
  javaVersion: number,
  signal: AbortSignal,
): Promise<Container> {
  const entries = new Map((await entriesIfZip(jar, place, signal))?.map((entry) => [entry.name, entry]))
  const manifestEntry = entries.get('META-INF/MANIFEST.MF')
  const manifest = manifestEntry ? String(await collectBytes(manifestEntry.open(signal), place)) : ''
  const [mainSection = ''] = manifest.replace(/\r\n?/g, '\n').replaceAll('\n ', '').split('\n\n')
  const prefixes = ['']
  if (/^Multi-Release: true/im.test(mainSection)) {
    for (let version = FIRST_MULTI_RELEASE; version <= javaVersion; version++)
      prefixes.unshift(`META-INF/versions/${version}/`)
  }
  return {
    alsoSearched: linkedPaths(/^Class-Path: (.*)/im.exec(mainSection)?.[1] ?? '', jar),
    find(name) {
      const entry = prefixes
        .map((prefix) => entries.get(prefix + name) ?? entries.get(`${prefix + name}/`))
        .find(Boolean)
      return entry && { place, open: (reading) => entry.open(reading) }
    },
  }
}
