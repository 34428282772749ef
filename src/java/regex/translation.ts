import type { Search } from './anchors.js'
import { analyseCaptures, type Captures } from './captures.js'
import { searchCost } from './cost.js'
import { emitSource, groupName } from './emit.js'
import { unsupported } from './errors.js'
import { checkEmptyIterations, EMPTY_FIRST_LOOP } from './loops.js'
import type { ParsedPattern } from './parse.js'
import { mayMatchInsidePair, mayStartOnlyInsidePair } from './surrogates.js'
import { needsLowerCaseText, type TextLimit } from './text-limits.js'
import { type Anchor, nodesOf, type RegexNode } from './tree.js'

export type Groups = (string | undefined)[]

const NOT_ASCII = /[^\0-\x7f]/
const SURROGATE_PAIR = /[\ud800-\udbff][\udc00-\udfff]/

/**
 * A Java pattern translated to JavaScript, with checks that throw where the two could disagree. It sets no
 * timeout.
 */
export class Translation {
  private readonly root: RegexNode
  private readonly captures: Captures
  private readonly limits: TextLimit[]
  private readonly anchors: Anchor[]
  private readonly searchesLowerCase: boolean
  private readonly hasBoundary: boolean
  private readonly mayStartOnlyInsidePair: boolean
  private readonly mayMatchInsidePair: boolean
  private readonly loopWithUncertainEnd: number | undefined
  private readonly forAscii: string
  private readonly compiled: { ascii?: RegExp; any?: RegExp } = {}
  private readonly costs: number[] = []

  constructor({ root, limits }: ParsedPattern) {
    const nodes = nodesOf(root)
    this.root = root
    this.loopWithUncertainEnd = checkEmptyIterations(root)
    this.captures = analyseCaptures(root)
    this.limits = limits
    this.searchesLowerCase = needsLowerCaseText(nodes)
    this.anchors = nodes.flatMap((node) => (node.kind === 'anchor' ? [node.anchor] : []))
    this.hasBoundary = this.anchors.some((anchor) => anchor.endsWith('boundary'))
    this.mayStartOnlyInsidePair = mayStartOnlyInsidePair(root)
    this.mayMatchInsidePair = mayMatchInsidePair(root)
    // The source is generated now, so that an untranslatable pattern is rejected before any text is searched.
    this.forAscii = emitSource(root, this.captures, { asciiText: true, previousEnd: 0 })
  }

  /** An upper bound on the steps of one search in a text of this length. */
  cost(length: number): number {
    // Lengths are rounded up to a power of √2, so that few costs have to be computed and cached.
    const size = Math.ceil(2 * Math.log2(length + 1))
    return (this.costs[size] ??= searchCost(this.root, Math.ceil(2 ** (size / 2))))
  }

  test(text: string): boolean {
    return this.finder(text)(0, 0) !== null
  }

  matches(text: string, all: boolean): RegExpExecArray[] {
    const find = this.finder(text)
    const matches: RegExpExecArray[] = []
    for (let match = find(0, 0); match;) {
      if (this.loopWithUncertainEnd !== undefined) {
        throw unsupported(this.loopWithUncertainEnd, `${EMPTY_FIRST_LOOP}, where the matched text is used,`)
      }
      matches.push(match)
      const end = match.index + match[0].length
      match = all ? find(match[0] === '' ? end + 1 : end, end) : null
    }
    return matches
  }

  /** Returns the groups by Java's numbers. A group whose value might differ in Java throws when it is read. */
  groupsOf(match: RegExpExecArray, text: string): Groups {
    const groups: Groups = [text.slice(match.index, match.index + match[0].length)]
    for (const [number, { group, divergence }] of this.captures.groups) {
      const span = match.indices?.groups?.[groupName(number)]
      const value = span ? text.slice(...span) : match.groups?.[groupName(number)]
      groups[number] = value
      if (divergence === 'always' || (divergence === 'when-unset' && value === undefined)) {
        Object.defineProperty(groups, number, {
          get: () => {
            throw unsupported(group.position, `group ${number}, which may hold text from an earlier attempt,`)
          },
        })
      }
    }
    return groups
  }

  private finder(text: string): (from: number, previousEnd: number) => RegExpExecArray | null {
    for (const { unsafe, position, construct } of this.limits) {
      if (unsafe.test(text)) throw unsupported(position, construct)
    }
    const subject = this.searchesLowerCase ? text.replace(/[A-Z]+/g, (run) => run.toLowerCase()) : text
    const asciiText = !this.hasBoundary || !NOT_ASCII.test(text)
    return (from, previousEnd) => {
      // Java advances by UTF-16 units, so it can start inside a surrogate pair. JavaScript cannot.
      const insidePair = from > 0 && SURROGATE_PAIR.test(text.slice(from - 1, from + 1))
      const moved = previousEnd > 0 && this.anchors.includes('previous-match')
      const regex = this.regexFor({
        asciiText,
        previousEnd: moved ? [...text.slice(0, previousEnd)].length : 0,
      })
      regex.lastIndex = insidePair ? from + 1 : from
      const match = regex.exec(subject)
      const mayDiffer = insidePair
        ? this.mayMatchInsidePair
        : this.mayStartOnlyInsidePair &&
          SURROGATE_PAIR.test(text.slice(from, match ? match.index + 1 : undefined))
      if (mayDiffer && (insidePair || match?.index !== from)) {
        throw unsupported(1, 'a pattern that could match in the middle of a character such as an emoji')
      }
      return match
    }
  }

  private regexFor(search: Search): RegExp {
    const flags = this.searchesLowerCase ? 'dgu' : 'gu'
    const write = () => new RegExp(emitSource(this.root, this.captures, search), flags)
    if (search.previousEnd > 0) return write()
    if (search.asciiText) return (this.compiled.ascii ??= new RegExp(this.forAscii, flags))
    return (this.compiled.any ??= write())
  }
}
