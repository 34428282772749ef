/** Ant's directory scanner. It reads synchronously, which is several times faster, and pauses for the event loop. */
import fs from 'node:fs'
import { hasWildcards, splitNames } from './pattern.js'
import { includesOf, type PatternRules, type RuleProgress, startRules } from './set.js'
import { codeOf, type GateError, NotYet } from '../../support/errors.js'
import { foldCase } from '../../support/java-text.js'
import { pathRules, type PathScope, showPath } from '../../support/paths.js'
import { fileError, isAbsence } from '../../support/read-file.js'
import { pauseIfBusy } from '../../support/timers.js'

export interface ScanOptions extends PatternRules {
  /** An absolute path that is known to be a folder. Without it, patterns and results are absolute. */
  dir?: string
  wanted: 'files' | 'folders' | 'both'
  followSymlinks?: boolean
  /** Leaves out broken symlinks, which Ant lists as files. */
  skipsDeadLinks?: boolean
  /**
   * How often a symlink loop is followed. Without this limit, a link to a folder is followed only while it
   * can still give new matches, so that a tree with many links, such as pnpm's, is not walked repeatedly.
   */
  maxLevelsOfSymlinks?: number
}

interface Folder extends RuleProgress {
  /** The slash-separated path from the base folder. */
  name: string
  /** The last segment of `name`. */
  ownName: string
  parent?: Folder
}

const join = (folder: string, name: string): string =>
  folder === '' || folder.endsWith('/') ? folder + name : `${folder}/${name}`

const isMatch = ({ included, excluded }: Folder): boolean => included.matches && !excluded.matches

const mayHoldMatches = ({ included, excluded }: Folder): boolean =>
  included.mayMatchBelow && !excluded.matchesAllBelow

class Scanner {
  /** The first read error. The scan continues after an error, because some callers need only one match. */
  failure?: GateError
  private readonly start: RuleProgress
  private readonly followsLinks: boolean
  private readonly scanned = new Set<string>()
  private readonly linkTargets = new Set<string>()

  constructor(
    private readonly options: ScanOptions,
    private readonly scope: PathScope,
  ) {
    this.start = startRules(options)
    this.followsLinks = options.followSymlinks ?? true
  }

  /** Yields the matches in batches, at least once for each folder. */
  *run(): Generator<string[]> {
    for (const [root, isWholePattern] of this.roots()) yield* this.enterRoot(root, isWholePattern)
  }

  /**
   * Maps the fixed prefix of each include (up to its first wildcard) to whether that prefix is the whole
   * pattern.
   */
  private roots(): Map<string, boolean> {
    const roots = new Map<string, boolean>()
    const hasBase = this.options.dir !== undefined
    for (const pattern of includesOf(this.options)) {
      if (pathRules(this.scope.platform).isAbsolute(pattern) === hasBase) continue
      const names = splitNames(pattern)
      const wild = names.findIndex((name) => hasWildcards(name) || this.options.widen?.(name))
      const fixed = wild < 0 ? names : names.slice(0, wild)
      if (fixed.includes('.') || fixed.includes('..')) continue
      const root = fixed.reduce(join, '')
      roots.set(root, wild < 0 || roots.get(root) === true)
    }
    return roots.has('') ? new Map([['', false]]) : roots
  }

  private *enterRoot(root: string, isWholePattern: boolean): Generator<string[]> {
    const name = this.findNameOnDisk(root)
    const stats = name === undefined ? undefined : this.tryRead(name, (path) => fs.statSync(path))
    if (name === undefined || !stats || (!this.followsLinks && this.crossesSymlink(name))) return
    const folder: Folder = {
      name,
      ownName: pathRules(this.scope.platform).basename(this.pathOf(name)),
      included: this.start.included.along(name),
      excluded: this.start.excluded.along(name),
    }
    if (stats.isDirectory()) {
      if (this.isWantedFolder(folder)) yield [name]
      if (mayHoldMatches(folder)) yield* this.walk(folder)
    } else if (
      isWholePattern &&
      stats.isFile() &&
      this.options.wanted !== 'folders' &&
      !folder.excluded.matches
    )
      yield [name]
  }

  /**
   * Finds the path in the letter case that it has on disk. Linux is case-sensitive already; on other systems,
   * and to ignore case, each folder has to be listed.
   */
  private findNameOnDisk(root: string): string | undefined {
    const { caseSensitive = true, dir } = this.options
    if (caseSensitive && this.scope.platform === 'linux') return root
    const names = splitNames(root)
    let path = dir === undefined ? (names.shift() ?? '') : ''
    for (const name of names) {
      const listed = this.tryRead(path, (folder) => fs.readdirSync(folder)) ?? []
      const match = listed.includes(name)
        ? name
        : listed.find((each) => !caseSensitive && foldCase(each) === foldCase(name))
      if (match === undefined) return undefined
      path = join(path, match)
    }
    return path
  }

  private crossesSymlink(root: string): boolean {
    let name = ''
    return splitNames(root).some((each) => {
      name = join(name, each)
      return this.tryRead(name, (path) => fs.lstatSync(path).isSymbolicLink())
    })
  }

  private isWantedFolder(folder: Folder): boolean {
    return this.options.wanted !== 'files' && isMatch(folder)
  }

  private *walk(folder: Folder): Generator<string[]> {
    if (this.scanned.has(folder.name)) return
    this.scanned.add(folder.name)
    const { hits, inner } = this.read(folder)
    const prefix = join(folder.name, '')
    let found: string[] = []
    // Sorting the short names of each folder costs far less than sorting all the paths afterwards.
    for (const key of hits.concat([...inner.keys()]).sort()) {
      const child = inner.size > 0 ? inner.get(key) : undefined
      if (child) {
        yield found
        found = []
        yield* this.walk(child)
      } else found.push(prefix + key)
    }
    yield found
  }

  /** Returns the entries that match, and the subfolders to scan, keyed by their name plus a slash. */
  private read(folder: Folder): { hits: string[]; inner: Map<string, Folder> } {
    const { included, excluded } = folder
    const wantsFiles = this.options.wanted !== 'folders'
    const [hits, inner] = [[] as string[], new Map<string, Folder>()]
    const entries = this.tryRead(folder.name, (path) => fs.readdirSync(path, { withFileTypes: true })) ?? []
    for (const entry of entries) {
      const ownName = entry.name
      const isLink = entry.isSymbolicLink()
      if (isLink && !this.followsLinks) continue
      if (isLink || entry.isDirectory()) {
        const child: Folder = {
          name: join(folder.name, ownName),
          ownName,
          parent: folder,
          included: included.enter(ownName),
          excluded: excluded.enter(ownName),
        }
        if (!isMatch(child) && !mayHoldMatches(child)) continue
        const isFolder = !isLink || this.tryRead(child.name, (path) => fs.statSync(path).isDirectory())
        if (isFolder === undefined && this.options.skipsDeadLinks) continue
        if (isFolder) {
          if (isLink && !this.shouldFollow(child)) continue
          if (this.isWantedFolder(child)) hits.push(ownName)
          if (mayHoldMatches(child)) inner.set(`${ownName}/`, child)
          continue
        }
      }
      if (wantsFiles && included.matchesEntry(ownName) && !excluded.matchesEntry(ownName)) hits.push(ownName)
    }
    return { hits, inner }
  }

  private shouldFollow(link: Folder): boolean {
    const { maxLevelsOfSymlinks } = this.options
    if (maxLevelsOfSymlinks !== undefined) return !this.isSymlinkLoop(link, Math.max(maxLevelsOfSymlinks, 1))
    if (!link.included.isDeep) return true
    const visit = `${link.included.key} ${link.excluded.key} ${this.targetOf(link)}`
    return this.linkTargets.size < this.linkTargets.add(visit).size
  }

  private targetOf({ name }: Folder): string | undefined {
    return this.tryRead(name, (path) => fs.realpathSync.native(path))
  }

  /** Ant's test for a loop: at least `limit` ancestors have the same name and the same real path as the link. */
  private isSymlinkLoop(link: Folder, limit: number): boolean {
    const sameNamed: Folder[] = []
    for (let above = link.parent; above; above = above.parent)
      if (above.ownName === link.ownName) sameNamed.push(above)
    if (sameNamed.length < limit) return false
    const target = this.targetOf(link)
    return sameNamed.filter((each) => this.targetOf(each) === target).length >= limit
  }

  private pathOf(name: string): string {
    const { dir } = this.options
    // A bare drive letter would mean the current folder on that drive.
    if (dir === undefined) return /^[a-z]:$/i.test(name) ? `${name}/` : name
    return name === '' ? dir : join(dir, name)
  }

  /**
   * Runs a file operation, and returns undefined if it fails. Errors other than absence are kept in
   * `failure`.
   */
  private tryRead<T>(name: string, operation: (path: string) => T): T | undefined {
    const path = this.pathOf(name)
    try {
      return operation(path)
    } catch (error) {
      if (!isAbsence(error)) this.failure ??= fileError(error, showPath(this.scope, path))
      else if (codeOf(error) === 'ENOENT' && name.includes('\ufffd'))
        this.failure ??= new NotYet(`${showPath(this.scope, path)} cannot be read: its name is not UTF-8`)
      return undefined
    }
  }
}

/**
 * Yields the matching slash-separated names in batches; with one include they are sorted and distinct. An
 * unreadable folder is an error, which is thrown after all other matches have been yielded.
 */
export async function* scanFolders(
  options: ScanOptions,
  scope: PathScope,
  signal: AbortSignal,
): AsyncGenerator<string[]> {
  const scanner = new Scanner(options, scope)
  for (const names of scanner.run()) {
    if (names.length > 0) yield names
    await pauseIfBusy()
    signal.throwIfAborted()
  }
  if (scanner.failure) throw scanner.failure
}
