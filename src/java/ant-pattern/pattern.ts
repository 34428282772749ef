/**
 * Ant's patterns: `?` matches one character, `*` any characters within a name, and `**` any number of
 * folders.
 */
import { foldCase } from '../../support/java-text.js'

export interface PatternOptions {
  /** True by default. */
  caseSensitive?: boolean
  /** Extends the syntax. It returns a second test for one segment of a pattern, and either test may match. */
  widen?: (name: string) => Test | undefined
}

export type Test = (text: string) => boolean

export const hasWildcards = (pattern: string): boolean => /[*?]/.test(pattern)

/** Both kinds of slash separate folders, and a trailing slash means everything below. */
export const normalizePattern = (pattern: string): string =>
  pattern.replaceAll('\\', '/').replace(/\/$/, '/**')

/** Splits a slash-separated path into its segments. The root of an absolute path is a segment too. */
export function splitNames(path: string): string[] {
  const names = path.split('/').filter(Boolean)
  return path.startsWith('/') ? ['/', ...names] : names
}

function matchesAt(piece: string, text: string, start: number): boolean {
  for (let index = 0; index < piece.length; index++) {
    if (piece[index] !== '?' && piece[index] !== text[start + index]) return false
  }
  return true
}

/**
 * The text between two stars is matched at its first occurrence. That is always correct, so there is no
 * backtracking.
 */
function wildcardTest(pattern: string): Test {
  const [first = '', ...middle] = pattern.split('*')
  const last = middle.pop()
  if (last === undefined) return (text) => text.length === first.length && matchesAt(first, text, 0)
  return (text) => {
    const end = text.length - last.length
    if (end < first.length || !matchesAt(first, text, 0) || !matchesAt(last, text, end)) return false
    let position = first.length
    for (const piece of middle) {
      while (position + piece.length <= end && !matchesAt(piece, text, position)) position++
      position += piece.length
    }
    return position <= end
  }
}

/** Matches a whole text, in which a slash is a character like any other. */
export function compileWildcards(pattern: string, { caseSensitive = true }: PatternOptions = {}): Test {
  const test = wildcardTest(caseSensitive ? pattern : foldCase(pattern))
  return caseSensitive ? test : (text) => test(foldCase(text))
}

/** A node in a trie of patterns: patterns with a common prefix share their nodes. */
class PatternNode {
  private static count = 0
  readonly id = PatternNode.count++
  readonly named = new Map<string, PatternNode>()
  readonly wild: { pattern: string; test: Test; next: PatternNode }[] = []
  /** The node of a `**` that follows this segment. */
  deep?: PatternNode
  isEnd = false

  constructor(readonly isDeep = false) {}

  get completes(): boolean {
    return this.isEnd || this.deep?.isEnd === true
  }

  extend(pattern: string, widen: PatternOptions['widen']): PatternNode {
    if (pattern === '**') return this.isDeep ? this : (this.deep ??= new PatternNode(true))
    const known = this.named.get(pattern) ?? this.wild.find((each) => each.pattern === pattern)?.next
    if (known) return known
    const next = new PatternNode()
    const [own, wider] = [wildcardTest(pattern), widen?.(pattern)]
    if (wider) this.wild.push({ pattern, test: (name) => own(name) || wider(name), next })
    else if (hasWildcards(pattern)) this.wild.push({ pattern, test: own, next })
    else this.named.set(pattern, next)
    return next
  }
}

/**
 * The state of matching several patterns along a path. Each segment is tested once, however many `**` there
 * are.
 */
export class PatternProgress {
  private constructor(
    private readonly steps: readonly PatternNode[],
    private readonly caseSensitive: boolean,
  ) {}

  /** Returns the state for the empty path. */
  static start(
    patterns: readonly string[],
    { caseSensitive = true, widen }: PatternOptions = {},
  ): PatternProgress {
    const root = new PatternNode()
    for (const pattern of patterns) {
      const names = splitNames(normalizePattern(caseSensitive ? pattern : foldCase(pattern)))
      names.reduce((step, name) => step.extend(name, widen), root).isEnd = true
    }
    return new PatternProgress(root.deep ? [root, root.deep] : [root], caseSensitive)
  }

  /** Two states with the same key match the same remaining paths. */
  get key(): string {
    return this.steps
      .map((step) => step.id)
      .sort()
      .join()
  }

  /** Whether the path so far matches. */
  get matches(): boolean {
    return this.steps.some((step) => step.isEnd)
  }

  get mayMatchBelow(): boolean {
    return this.steps.some((step) => step.isDeep || step.named.size > 0 || step.wild.length > 0)
  }

  /** Whether a `**` is being matched, in which case a match may lie at any depth. */
  get isDeep(): boolean {
    return this.steps.some((step) => step.isDeep)
  }

  get matchesAllBelow(): boolean {
    return this.steps.some((step) => step.isDeep && step.isEnd)
  }

  enter(name: string): PatternProgress {
    const key = this.caseSensitive ? name : foldCase(name)
    const reached = new Set<PatternNode>()
    const reach = (step: PatternNode | undefined): void => {
      if (step) reached.add(step)
      if (step?.deep) reached.add(step.deep)
    }
    for (const step of this.steps) {
      if (step.isDeep) reach(step)
      reach(step.named.get(key))
      for (const { test, next } of step.wild) if (test(key)) reach(next)
    }
    return new PatternProgress([...reached], this.caseSensitive)
  }

  along(path: string): PatternProgress {
    return splitNames(path).reduce<PatternProgress>((progress, name) => progress.enter(name), this)
  }

  /** The same as `enter(name).matches`, but without allocating, because a scan calls it for every file. */
  matchesEntry(name: string): boolean {
    const key = this.caseSensitive ? name : foldCase(name)
    for (const step of this.steps) {
      if (step.isDeep && step.isEnd) return true
      if (step.named.size > 0 && step.named.get(key)?.completes) return true
      for (const { test, next } of step.wild) if (next.completes && test(key)) return true
    }
    return false
  }
}

/** Matches slash-separated paths. */
export function compileAntPattern(pattern: string, options: PatternOptions = {}): Test {
  const start = PatternProgress.start([pattern], options)
  return (path) => start.along(path).matches
}
