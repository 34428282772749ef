/** Ant's directory scanner. It reads synchronously, which is several times faster, and pauses for the event loop. */
import fs from 'node:fs'
import { hasWildcards, splitNames } from './ant-pattern.js'
import { includesOf, type PatternRules, type RuleProgress, startRules } from './ant-pattern-set.js'
import { codeOf, type GateError, NotYet } from './errors.js'
import { foldCase } from './java-text.js'
import { pathRules, type PathScope, showPath } from './paths.js'
import { fileError, isAbsence } from './read-file.js'
import { pauseIfBusy } from './timers.js'

export interface ScanOptions extends PatternRules {
  /** Absolute, and known to be a folder. Without it, patterns and results are absolute. */
  dir?: string
  wanted: 'files' | 'folders' | 'both'
  followSymlinks?: boolean
  /**
   * How often a link that leads in a circle is followed. Without it, links to a folder are followed only while
   * they may find something new, which keeps a web of links, such as pnpm's, from being walked again and again.
   */
  maxLevelsOfSymlinks?: number
}

interface Folder extends RuleProgress {
  /** Slash-separated, from the base. */
  name: string
  /** The last of its names. */
  ownName: string
  parent?: Folder
}

const join = (folder: string, name: string): string =>
  folder === '' || folder.endsWith('/') ? folder + name : `${folder}/${name}`

class Scanner {
  /** The first place that could not be looked at. The scan goes on, for those who need only one hit. */
  failure?: GateError
  private readonly start: RuleProgress
  private readonly followsLinks: boolean
  private readonly scanned = new Set<string>()
  private readonly linkTargets = new Set<string>()
  private found: string[] = []

  constructor(
    private readonly options: ScanOptions,
    private readonly scope: PathScope,
  ) {
    this.start = startRules(options)
    this.followsLinks = options.followSymlinks ?? true
  }

  /** Yields what was found, after each folder. */
  *run(): Generator<string[]> {
    for (const [root, isWholePattern] of this.roots()) {
      const pending = this.enterRoot(root, isWholePattern)
      do {
        const folder = pending.pop()
        if (folder) this.read(folder, pending)
        yield this.found
        this.found = []
      } while (pending.length > 0)
    }
  }

  /** What the includes start with before their first wildcard, and whether that is a whole pattern. */
  private roots(): Map<string, boolean> {
    const roots = new Map<string, boolean>()
    const hasBase = this.options.dir !== undefined
    for (const pattern of includesOf(this.options)) {
      if (pathRules(this.scope.platform).isAbsolute(pattern) === hasBase) continue
      const names = splitNames(pattern)
      const wild = names.findIndex(hasWildcards)
      const fixed = wild < 0 ? names : names.slice(0, wild)
      if (fixed.includes('.') || fixed.includes('..')) continue
      const root = fixed.reduce(join, '')
      roots.set(root, wild < 0 || roots.get(root) === true)
    }
    return roots.has('') ? new Map([['', false]]) : roots
  }

  private enterRoot(root: string, isWholePattern: boolean): Folder[] {
    const name = this.spellingOnDisk(root)
    const stats = name === undefined ? undefined : this.look(name, (path) => fs.statSync(path))
    if (name === undefined || !stats || (!this.followsLinks && this.passesLink(name))) return []
    const folder: Folder = {
      name,
      ownName: pathRules(this.scope.platform).basename(this.pathOf(name)),
      included: this.start.included.along(name),
      excluded: this.start.excluded.along(name),
    }
    if (stats.isDirectory()) return this.admit(folder) ? [folder] : []
    if (isWholePattern && stats.isFile() && this.options.wanted !== 'folders' && !folder.excluded.matches)
      this.found.push(name)
    return []
  }

  /** Linux tells letter cases apart by itself. Elsewhere, and to ignore case, only a listing tells. */
  private spellingOnDisk(root: string): string | undefined {
    const { caseSensitive = true, dir } = this.options
    if (caseSensitive && this.scope.platform === 'linux') return root
    const names = splitNames(root)
    let path = dir === undefined ? (names.shift() ?? '') : ''
    for (const name of names) {
      const listed = this.look(path, (folder) => fs.readdirSync(folder)) ?? []
      const match = listed.includes(name)
        ? name
        : listed.find((each) => !caseSensitive && foldCase(each) === foldCase(name))
      if (match === undefined) return undefined
      path = join(path, match)
    }
    return path
  }

  private passesLink(root: string): boolean {
    let name = ''
    return splitNames(root).some((each) => {
      name = join(name, each)
      return this.look(name, (path) => fs.lstatSync(path).isSymbolicLink())
    })
  }

  /** Counts a folder in if it matches, and tells whether anything inside it can. */
  private admit({ name, included, excluded }: Folder): boolean {
    if (this.options.wanted !== 'files' && included.matches && !excluded.matches) this.found.push(name)
    return included.mayMatchBelow && !excluded.matchesAllBelow
  }

  private read(folder: Folder, pending: Folder[]): void {
    if (this.scanned.has(folder.name)) return
    this.scanned.add(folder.name)
    const { included, excluded } = folder
    const prefix = join(folder.name, '')
    const wantsFiles = this.options.wanted !== 'folders'
    const inner: Folder[] = []
    for (const entry of this.look(folder.name, (path) => fs.readdirSync(path, { withFileTypes: true })) ??
      []) {
      const ownName = entry.name
      const isLink = entry.isSymbolicLink()
      if (isLink && !this.followsLinks) continue
      if (isLink || entry.isDirectory()) {
        const child: Folder = {
          name: prefix + ownName,
          ownName,
          parent: folder,
          included: included.enter(ownName),
          excluded: excluded.enter(ownName),
        }
        if (!(child.included.matches || child.included.mayMatchBelow) || child.excluded.matchesAllBelow)
          continue
        if (!isLink || this.look(child.name, (path) => fs.statSync(path).isDirectory())) {
          if ((!isLink || this.follows(child)) && this.admit(child)) inner.push(child)
          continue
        }
      }
      if (wantsFiles && included.matchesEntry(ownName) && !excluded.matchesEntry(ownName))
        this.found.push(prefix + ownName)
    }
    for (const child of inner.reverse()) pending.push(child)
  }

  private follows(link: Folder): boolean {
    const { maxLevelsOfSymlinks } = this.options
    if (maxLevelsOfSymlinks !== undefined) return !this.goesInCircles(link, Math.max(maxLevelsOfSymlinks, 1))
    const visit = `${link.included.key} ${link.excluded.key} ${this.targetOf(link)}`
    return this.linkTargets.size < this.linkTargets.add(visit).size
  }

  private targetOf({ name }: Folder): string | undefined {
    return this.look(name, (path) => fs.realpathSync.native(path))
  }

  /** Ant's rule: the way here has passed the same name, leading to the same place, too often. */
  private goesInCircles(link: Folder, limit: number): boolean {
    const namesakes: Folder[] = []
    for (let above = link.parent; above; above = above.parent)
      if (above.ownName === link.ownName) namesakes.push(above)
    if (namesakes.length < limit) return false
    const target = this.targetOf(link)
    return namesakes.filter((each) => this.targetOf(each) === target).length >= limit
  }

  private pathOf(name: string): string {
    const { dir } = this.options
    // A bare drive letter would mean the current folder on that drive.
    if (dir === undefined) return /^[a-z]:$/i.test(name) ? `${name}/` : name
    return name === '' ? dir : join(dir, name)
  }

  /** Undefined where nothing is there. */
  private look<T>(name: string, operation: (path: string) => T): T | undefined {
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
 * The slash-separated names that match, a folder at a time. A name may come twice where includes overlap.
 * A folder that cannot be read is an error, thrown after all else was found.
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
