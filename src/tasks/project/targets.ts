import type { Resource } from '../../resources/resource.js'
import { GateError } from '../../support/errors.js'
import { MAX_DEPTH } from '../../support/limits.js'
import { suggest } from '../../support/nearest.js'
import type { Source } from '../../support/position.js'
import { listSome } from '../../support/wording.js'
import type { Element } from '../../syntax/tree.js'
import { isTarget, readTarget, type Target } from './read-target.js'

export interface Naming {
  /** The prefix of the target names, including its separator. */
  prefix: string
  /** Included targets have only their prefixed names, while imported targets also keep their plain names. */
  isInclude: boolean
}

/**
 * The targets of a build. If two have the same name the first wins, so a file overrides the targets that it
 * imports.
 */
export class Targets {
  private readonly byName = new Map<string, Target>()
  private readonly elements = new Set<Element>()
  private readonly extenders: { target: Target; prefix: string }[] = []

  addFrom(statements: Element[], { prefix, isInclude }: Naming = { prefix: '', isInclude: false }): void {
    const inThisFile = new Set<string>()
    const own = isInclude ? prefix : ''
    for (const element of statements.filter(isTarget)) {
      const written = readTarget(element)
      if (inThisFile.has(written.name))
        throw new GateError(`there are two targets named ${written.name}`, element)
      inThisFile.add(written.name)
      this.elements.add(element)
      const named = (name: string): Target => ({
        ...written,
        name,
        depends: written.depends.map((each) => own + each),
      })
      let target = named(own + written.name)
      const isOverridden = this.byName.has(target.name)
      if (!isOverridden) this.byName.set(target.name, target)
      if (prefix && !isInclude) {
        const alias = named(prefix + written.name)
        this.byName.set(alias.name, alias)
        if (isOverridden) target = alias
      }
      if (this.byName.get(target.name) === target) this.extenders.push({ target, prefix: own })
    }
  }

  /** Whether this is one of the targets directly inside a project. */
  includes(element: Element): boolean {
    return this.elements.has(element)
  }

  /**
   * Makes each extension point depend on the targets that extend it. Call this after all files have been
   * read.
   */
  joinExtensions(warn: (message: string) => void): void {
    for (const { target, prefix } of this.extenders) {
      for (const name of target.extensionOf) {
        const point = this.byName.get(prefix + name) ?? this.byName.get(name)
        const problem = `${target.name} extends ${name}, but there is no extension point of that name`
        if (point?.element.name === 'extension-point') point.depends.push(target.name)
        else if (point || target.onMissingExtensionPoint === 'fail')
          throw new GateError(problem, target.element)
        else if (target.onMissingExtensionPoint === 'warn') warn(problem)
      }
    }
  }

  /**
   * Returns the target and its dependencies, in the order to run them. As in Ant, cycles and unknown names
   * among the other targets are errors too. `lenient` allows unknown names, for a build whose imports have
   * not been read.
   */
  plan(name: string, lenient = false): Target[] {
    const planned = new Set<Target>()
    const visit = (wanted: string, chain: Target[]): void => {
      const target = this.byName.get(wanted)
      const at = chain.at(-1)?.element.at
      if (!target) {
        if (lenient) return
        const known = [...this.byName.keys()]
        const advice = suggest(wanted, known) || (known.length ? `; there are ${listSome(known, 10)}` : '')
        throw new GateError(`there is no target named ${wanted}${advice}`, { at })
      }
      if (planned.has(target)) return
      if (chain.includes(target)) {
        const cycle = [...chain.slice(chain.indexOf(target)), target].map((each) => each.name)
        throw new GateError(`targets depend on each other in a circle: ${listSome(cycle, 10, ' → ')}`, {
          at,
        })
      }
      if (chain.length >= MAX_DEPTH)
        throw new GateError(`targets depend deeper than the limit of ${MAX_DEPTH} levels`, { at })
      for (const next of target.depends) visit(next, [...chain, target])
      planned.add(target)
    }
    visit(name, [])
    const order = [...planned]
    for (const other of this.byName.keys()) visit(other, [])
    return order
  }
}

interface BuildState {
  targets: Targets
  /** Every build file that was read. */
  files: Set<string>
  /** Where each imported text came from. */
  sources: Map<Source, Resource>
  /** The imported files whose statements are running, outermost first. */
  nesting: string[]
  /**
   * The prefix that `as` or an `<include>` gave the current file. The files that it imports inherit the
   * prefix.
   */
  prefix?: { name: string; separator: string }
  isInTarget: boolean
}

/** Creates one attempt's build state, which is kept in the project's store. */
export const buildState = (): BuildState => ({
  targets: new Targets(),
  files: new Set(),
  sources: new Map(),
  nesting: [],
  isInTarget: false,
})
