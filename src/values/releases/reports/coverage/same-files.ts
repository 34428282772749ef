// Distinguishes one file that appears in two shards from two packages' files with the same name.
import fs from 'node:fs'
import path from 'node:path'
import type { Context } from '../../../../engine/declaring/context.js'
import type { Resource } from '../../../../resources/resource.js'
import { pathRules, type PathScope, resolveFile } from '../../../../support/paths.js'
import { pauseIfBusy } from '../../../../support/timers.js'
import { quote } from '../../../../support/wording.js'
import { countOf } from './counting.js'
import type { SourceFile } from './report.js'

/** A source file as one report lists it. */
export interface Entry {
  file: SourceFile
  source: Resource
}

interface Place {
  path: string
  /** The file exists on disk, or the report gives its absolute path. */
  isSure: boolean
}

/** In these languages, each program that uses a file may instantiate different functions from it. */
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

/** Lists the report's folder and its parents, up to the working directory. */
function foldersAbove(source: Resource, { basedir, platform }: PathScope): string[] {
  const rules = pathRules(platform)
  const folders = [source.path === undefined ? basedir : rules.dirname(source.path)]
  for (let folder = folders[0] ?? ''; folder.startsWith(basedir + rules.sep);)
    folders.push((folder = rules.dirname(folder)))
  return [...new Set([...folders, basedir])]
}

/**
 * Finds the file on disk that an entry refers to. If there is none, the name is resolved against the working
 * directory.
 */
function placeOf({ file, source }: Entry, scope: PathScope): Place {
  const name = slashed(file.name)
  const rooted = isAbsolute(name) ? [] : file.roots.map((root) => slashed(`${root || '.'}/${name}`))
  const names = rooted.length > 0 ? rooted : [name]
  // The report may come from a machine with another checkout folder, so each suffix of an absolute path is tried too.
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

/** Decides whether two entries with the same resolved path are the same file. */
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

/** Groups the entries by source file. */
export async function sameFiles(entries: Entry[], context: Context): Promise<Entry[][]> {
  const { basedir, platform } = context.project
  const all: Entry[][] = []
  // Only entries that share a base name need a lookup on disk.
  for (const sameName of byBaseName(entries)) {
    if (sameName.length === 1) {
      all.push(sameName)
      continue
    }
    const byPath = new Map<string, (Entry & Place)[][]>()
    for (const candidate of sameName) {
      await pauseIfBusy(context.signal)
      const entry = { ...candidate, ...placeOf(candidate, { basedir, platform }) }
      const groups = byPath.get(entry.path) ?? []
      const group = groups.find(([first]) => first && isSame(first, entry, context))
      if (group) group.push(entry)
      else byPath.set(entry.path, [...groups, [entry]])
    }
    for (const group of [...byPath.values()].flat()) all.push(group)
  }
  return all
}
