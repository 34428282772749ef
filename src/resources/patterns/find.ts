import type { Context } from '../../engine/declaring/context.js'
import { hasWildcards } from '../../java/ant-pattern/pattern.js'
import { scanFolders } from '../../java/ant-pattern/scan.js'
import { GateError } from '../../support/errors.js'
import { pathRules, type PathScope, resolveFile } from '../../support/paths.js'
import { statIfThere } from '../../support/read-file.js'
import { nameFrom } from '../file-resource.js'
import {
  type ParsedPatterns,
  parsePatterns,
  spansFolders,
  spanStart,
  testOf,
  withAllBelow,
} from './language.js'

export interface Found {
  /** The slash-separated path: relative if the file is under `basedir`, and otherwise absolute. */
  name: string
  /** The absolute path. */
  path: string
}

export interface FindOptions {
  /** Stops the search after this many matches, which need not be the first by name. */
  limit?: number
  /**
   * Whether folders match too. If not, a folder's name matches the files below it, and only a wildcard before
   * a trailing slash matches folders.
   */
  folders?: boolean
}

type Finder = Pick<Context, 'project' | 'signal' | 'doubt'>

/** Patterns that are the same up to their first wildcard, and so share one scan. */
interface Search {
  start: Found
  /** The part of each pattern after `start`. For a plain path, it is the empty string. */
  rests: string[]
  foldersOnly: boolean
}

const joinNames = (...names: string[]): string =>
  names.reduce((path, name) => (path && name && !path.endsWith('/') ? `${path}/${name}` : path + name))

/**
 * The scanner matches one segment at a time, so a group that contains a slash is scanned as `**` and tested
 * afterwards.
 */
const scannable = (pattern: string): string =>
  spansFolders(pattern) ? `${pattern.slice(0, spanStart(pattern))}**` : pattern

function searchesOf(patterns: string[], { widen }: ParsedPatterns, scope: PathScope): Search[] {
  const searches = new Map<string, Search>()
  for (const pattern of patterns.filter(Boolean)) {
    const names = pattern.split('/')
    const up = names.lastIndexOf('..')
    const wild = scannable(pattern)
      .split('/')
      .findIndex((name, at) => hasWildcards(name) || (at > up && widen(name)))
    if (wild >= 0 && wild < up) throw new GateError('a pattern can have .. only before its first wildcard')
    const rest = wild < 0 ? [] : names.splice(wild).filter((name) => name !== '' && name !== '.')
    const path = resolveFile(scope, [...names, ''].join('/'))
    const name = nameFrom(scope.basedir, path, scope.platform).replaceAll(pathRules(scope.platform).sep, '/')
    const foldersOnly = pattern.endsWith('/')
    const key = `${foldersOnly} ${wild < 0} ${path}`
    const rests = [...(searches.get(key)?.rests ?? []), rest.join('/')]
    searches.set(key, { start: { path, name }, rests, foldersOnly })
  }
  return [...searches.values()]
}

async function* run(
  { start, rests, foldersOnly }: Search,
  excludes: string[],
  parsed: ParsedPatterns,
  { project, signal }: Finder,
  { folders }: FindOptions,
): AsyncGenerator<Found[]> {
  const isPlain = rests.includes('')
  if (isPlain) {
    const stats = await statIfThere(start.path, start.name)
    if (!stats || (foldersOnly && !stats.isDirectory())) return
    if (folders || !stats.isDirectory()) {
      if (!testOf(excludes, parsed)(start.name)) yield [{ ...start, name: start.name || '.' }]
      return
    }
  }
  const wanted = foldersOnly && !isPlain ? 'folders' : folders ? 'both' : 'files'
  const patterns = wanted === 'files' ? rests.flatMap(withAllBelow) : rests
  // `dist/**` means something inside dist, so the folder itself must not match.
  const includes = patterns.map((pattern) => scannable(pattern).replace(/(^|\/)\*\*$/, '$&/*'))
  const isIncluded = patterns.some(spansFolders) ? testOf(patterns, parsed) : undefined
  const isExcluded = excludes.some(spansFolders) ? testOf(excludes, parsed) : undefined
  const { widen } = parsed
  const rules = { includes, excludes, prefix: start.name, widen, skipsDeadLinks: true }
  const { sep } = pathRules(project.platform)
  const folder = start.path.endsWith(sep) ? start.path : start.path + sep
  for await (const names of scanFolders({ dir: start.path, wanted, ...rules }, project, signal)) {
    yield names
      .filter((name) => isIncluded?.(name) ?? true)
      .map((name) => ({ name: joinNames(start.name, name), path: folder + name.replaceAll('/', sep) }))
      .filter(({ name }) => !isExcluded?.(name))
  }
}

/**
 * Finds the files that a list of patterns matches, sorted by name. The last matching pattern decides, and `!`
 * excludes. Hidden files count, symlinks are followed, and an unreadable folder is an error.
 */
export async function findFiles(
  patterns: readonly string[],
  context: Finder,
  options: FindOptions = {},
): Promise<Found[]> {
  const { limit = Infinity } = options
  const parsed = await parsePatterns(patterns, context)
  const rules = parsed.rules.map(({ includes, patterns }) => ({
    includes,
    searches: searchesOf(patterns, parsed, context.project),
  }))
  const found = new Map<string, Found>()
  const sorted = (): Found[] => [...found.values()].slice(0, limit).sort((a, b) => (a.name < b.name ? -1 : 1))
  for (const [index, { includes, searches }] of rules.entries()) {
    if (!includes) continue
    const excludes = rules
      .slice(index)
      .flatMap((rule) => (rule.includes ? [] : rule.searches))
      .flatMap(({ start, rests, foldersOnly }) =>
        rests.map((rest) => joinNames(start.name, rest, foldersOnly ? '**' : '')),
      )
      .flatMap(withAllBelow)
    for (const search of searches) {
      for await (const files of run(search, excludes, parsed, context, options)) {
        for (const file of files) found.set(file.name, file)
        if (found.size >= limit) return sorted()
      }
    }
  }
  return sorted()
}
