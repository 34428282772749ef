import { type Manifest, Undetermined } from './manifest.js'
import { computedAt, literalOf, type Token, tokensOf } from './tokens.js'

const SYNTAX = [
  /(?<comment>\/\/.*|\/\*[^]*?\*\/|^#!.*)/,
  /"""[^]*?"""|'''[^]*?'''|'(?:\\.|[^'\\\n])*'/,
  /"(?:\\.|\$\{(?:[^{}]|\{[^{}]*\})*\}|\$(?!\{)|[^"\\$\n])*"/,
  // Groovy's slashy strings.
  /(?<=[~=(,] {0,9})\/(?:\\.|[^/\\\n])+\//,
  /[=!<>+]=|->/,
]
/** In these blocks and objects, `version` belongs to something else. Anywhere else it may be the project's. */
const UNRELATED_BLOCKS =
  /^(plugins|buildscript|dependencies|constraints|configurations|resolutionStrategy|subprojects|node|intellij|cmake|externalNativeBuild|minecraft)$/
const PROJECT = /^(project|rootProject|this)$/
/** A publication or a task is often assigned the project's own version, which changes nothing. */
const OWN_VERSION = /^"?(\$\{?)?((project|rootProject)\.)?version(\.toString\(\)|asString)?\}?"?$/

interface Scope {
  /** The word before the opening bracket. */
  head: string
  holdsStatements: boolean
  isUnrelated: boolean
  /** The statements in this scope always run, and apply to the project. */
  isTop: boolean
  outer?: Scope
}

interface ScopedToken extends Token {
  scope: Scope
  /** A `guarded` statement is the body of an `if` or a loop, without braces. */
  starts?: 'statement' | 'guarded'
}

function assignScopes(tokens: Token[]): ScopedToken[] {
  let scope: Scope = { head: '', holdsStatements: true, isUnrelated: false, isTop: true }
  let closed = ''
  const scoped = tokens.map((token, index): ScopedToken => {
    const before = tokens[index - 1]?.text ?? ';'
    const head = before === ')' ? closed : before
    const isGuarded = /^(else|->)$/.test(before) || (before === ')' && /^(if|for|while)$/.test(closed))
    const starts = isGuarded ? 'guarded' : token.isFirst || /^[;{]$/.test(before) ? 'statement' : undefined
    const here = scope
    if (/^[([{]$/.test(token.text)) {
      const isAll = head === 'allprojects' && tokens[index - 2]?.text !== ')'
      const isUnrelated = here.isUnrelated || UNRELATED_BLOCKS.test(head)
      scope = {
        head,
        holdsStatements: token.text === '{',
        isUnrelated,
        isTop: here.isTop && isAll,
        outer: here,
      }
    } else if (/^[)\]}]$/.test(token.text)) {
      if (!here.outer) throw new Undetermined(`line ${token.line} closes a bracket that is not open`)
      ;[closed, scope] = [here.head, here.outer]
    }
    return { ...token, scope: here, starts }
  })
  if (scope.outer) throw new Undetermined('it leaves a bracket open')
  return scoped
}

interface Assignment {
  line: number
  /** Undefined if the value is not a literal. */
  value?: string
  isCertain: boolean
}

/** Returns the tokens from `index` to the end of the statement. Twelve tokens are enough for a literal or a name. */
function restOf(tokens: ScopedToken[], index: number): ScopedToken[] {
  const rest = tokens.slice(index, index + 12)
  const end = rest.findIndex(
    ({ text, isFirst }, nth) => nth > 0 && (/^[;}]$/.test(text) || (isFirst && !/^[.?+)"']/.test(text))),
  )
  return end < 0 ? rest : rest.slice(0, end)
}

/** Parses `version = x`, `version x`, `version(x)`, `setVersion(x)` or `setProperty('version', x)`. */
function assignmentAt(tokens: ScopedToken[], index: number): Assignment | undefined {
  const at = (offset: number): string => tokens[index + offset]?.text ?? ''
  const owner = at(-1) === '.' ? at(-2) : undefined
  const first = tokens[owner === undefined ? index : index - 2]
  if (!first?.scope.holdsStatements || first.scope.isUnrelated || UNRELATED_BLOCKS.test(owner ?? ''))
    return undefined
  const { line, scope, starts } = first
  if (at(0) === 'setProperty' && literalOf(tokens[index + 2]) === 'version' && PROJECT.test(owner ?? 'this'))
    return { line, isCertain: false }
  if (!/^(version|setVersion)$/.test(at(0)) || /^(def|val|var|String)$/.test(at(-1))) return undefined
  const isCall = at(1) === '(' || (!tokens[index + 1]?.isFirst && /^["'\w]/.test(at(1)))
  if (!/^\+?=$/.test(at(1)) && !(isCall && (starts ?? at(0) === 'setVersion'))) return undefined
  const written = restOf(tokens, index + (/^(\+?=|\()$/.test(at(1)) ? 2 : 1))
  if (at(1) === '(') written.pop()
  if (at(1) === '+=') return { line, isCertain: false }
  if (OWN_VERSION.test(written.map(({ text }) => text).join(''))) return undefined
  return {
    line,
    value: written.length === 1 ? literalOf(written[0]) : undefined,
    isCertain: scope.isTop && starts === 'statement' && PROJECT.test(owner ?? 'this'),
  }
}

/** Finds the script that `apply from:` names, if it is in the checkout. */
async function appliedAt(
  tokens: ScopedToken[],
  index: number,
  manifest: Manifest,
): Promise<Manifest | undefined> {
  const written = restOf(tokens, index + 2)
    .map(({ text }) => text)
    .join('')
  const [, isFromRoot, rootVariable, path] =
    /^(?:(rootProject\.)?file\()?["'](?:\$\{?(rootDir|rootProject\.projectDir)\}?\/)?([^"'$]+)["']\)*$/.exec(
      written,
    ) ?? []
  if (path === undefined) return undefined
  if (!(isFromRoot ?? rootVariable)) return manifest.beside(path)
  for await (const script of manifest.above(path)) return script
  return undefined
}

/**
 * Lists a script's assignments to the version. An applied script that sets the version, or cannot be found,
 * adds an uncertain assignment.
 */
async function assignmentsIn(
  script: Manifest,
  project: Manifest,
  seen = new Set<string>(),
): Promise<Assignment[]> {
  if (seen.has(script.path)) return []
  seen.add(script.path)
  const tokens = assignScopes(tokensOf(await script.text(), SYNTAX))
  const found: Assignment[] = []
  for (const [index, { text, line, scope }] of tokens.entries()) {
    const assignment = assignmentAt(tokens, index)
    if (assignment) found.push(assignment)
    if (text !== 'from' || scope.isUnrelated || ![scope.head, tokens[index - 1]?.text].includes('apply'))
      continue
    const applied = await appliedAt(tokens, index, project)
    if (!applied || (await assignmentsIn(applied, project, seen)).length > 0)
      found.push({ line, isCertain: false })
  }
  return found
}

export async function gradleVersion(manifest: Manifest): Promise<string | undefined> {
  const assignments = await assignmentsIn(manifest, manifest)
  const version = assignments.find(({ isCertain }) => isCertain)?.value
  const other = assignments.find(({ value }) => value === undefined || value !== version)
  if (other) throw computedAt(other.line)
  if (version !== undefined) return version
  throw new Undetermined(
    "it sets none; if it is in gradle.properties or the root project's script, name that file",
  )
}
