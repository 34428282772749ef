// Tells the same file in two shards from two packages' files of the same name.
import fs from 'node:fs'
import path from 'node:path'
import type { Context } from '../../../../engine/declaring/context.js'
import type { Resource } from '../../../../resources/resource.js'
import { pathRules, type PathScope, resolveFile } from '../../../../support/paths.js'
import { pauseIfBusy } from '../../../../support/timers.js'
import { quote } from '../../../../support/wording.js'
import { countOf } from './counting.js'
import type { SourceFile } from './report.js'

/** A source file, as one report has it. */
export interface Entry {
  file: SourceFile
  source: Resource
}

interface Place {
  path: string
  /** The file is there, or the report gives all its path. */
  isSure: boolean
}

/** In these languages, each program that uses a file may have other functions of it. */
const INSTANTIATED = /\.(h|hh|hpp|hxx|c|cc|cpp|cxx|inc|inl|ipp|tcc|rs|swift)$/i

const isAbsolute = (name: string): boolean => /^([a-z]:)?\//i.test(name)
const slashed = (name: string): string => path.posix.normalize(name.replaceAll('\\', '/'))

function byBaseName(entries: Entry[]): Iterable<Entry[]> {
  const groups = new Map<string, Entry[]>()
  for (const entry of entries) {
    const name = path.posix.basename(slashed(entry.file.name))
    if (!groups.get(name)?.push(entry)) groups.set(name, [entry])
  }
  return groups.values()
}

/** The report's folder, and those above it as far as the working directory. */
function foldersAbove(source: Resource, { basedir, platform }: PathScope): string[] {
  const rules = pathRules(platform)
  const folders = [source.path === undefined ? basedir : rules.dirname(source.path)]
  for (let folder = folders[0] ?? ''; folder.startsWith(basedir + rules.sep);)
    folders.push((folder = rules.dirname(folder)))
  return [...new Set([...folders, basedir])]
}

/** The file on disk that an entry is about, and failing that its name from the working directory. */
function placeOf({ file, source }: Entry, scope: PathScope): Place {
  const name = slashed(file.name)
  const rooted = isAbsolute(name) ? [] : file.roots.map((root) => slashed(`${root || '.'}/${name}`))
  const names = rooted.length > 0 ? rooted : [name]
  // Another machine may have had the checkout in another folder.
  const endings = names
    .filter(isAbsolute)
    .flatMap((each) => each.split('/').map((_, from, parts) => parts.slice(from + 1).join('/')))
  const folders = foldersAbove(source, scope)
  for (const each of [...names, ...endings.filter(Boolean)]) {
    const found = folders.map((basedir) => resolveFile({ ...scope, basedir }, each)).find(fs.existsSync)
    if (found) return { path: found, isSure: true }
  }
  const [first = name] = names
  return { path: resolveFile(scope, first), isSure: isAbsolute(first) }
}

function haveOtherFunctions(a: SourceFile, b: SourceFile): boolean {
  if (INSTANTIATED.test(a.name) || a.functions.size === 0 || b.functions.size === 0) return false
  return ![...a.functions].some((name) => b.functions.has(name))
}

function haveSameLines({ lines: a }: SourceFile, { lines: b }: SourceFile): boolean {
  const [fewer, more] = a.ids.length < b.ids.length ? [a, b] : [b, a]
  const listed = new Set(more.ids.map(Math.abs))
  return countOf(a).total === countOf(b).total && fewer.ids.every((id) => listed.has(Math.abs(id)))
}

/** For two entries with the same place. */
function isSame(a: Entry & Place, b: Entry & Place, context: Context): boolean {
  const isJoined = a.source === b.source
  if (haveOtherFunctions(a.file, b.file) || (isJoined && a.file.name !== b.file.name)) return false
  if ((a.isSure && b.isSure) || haveSameLines(a.file, b.file)) return true
  if (isJoined)
    context.doubt(
      `${a.source.label} has ${quote(a.file.name)} twice with different lines, and it counts as one file; if reports were joined, give them as a pattern instead`,
    )
  return isJoined
}

/** One group for each source file. */
export async function sameFiles(entries: Entry[], context: Context): Promise<Entry[][]> {
  const { basedir, platform } = context.project
  const all: Entry[][] = []
  // Only namesakes are worth a look at the disk.
  for (const namesakes of byBaseName(entries)) {
    if (namesakes.length === 1) {
      all.push(namesakes)
      continue
    }
    const byPath = new Map<string, (Entry & Place)[][]>()
    for (const namesake of namesakes) {
      await pauseIfBusy(context.signal)
      const entry = { ...namesake, ...placeOf(namesake, { basedir, platform }) }
      const groups = byPath.get(entry.path) ?? []
      const group = groups.find(([first]) => first && isSame(first, entry, context))
      if (group) group.push(entry)
      else byPath.set(entry.path, [...groups, [entry]])
    }
    for (const group of [...byPath.values()].flat()) all.push(group)
  }
  return all
}
