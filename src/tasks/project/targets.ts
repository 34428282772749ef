import { GateError } from '../../support/errors.js'
import { MAX_DEPTH } from '../../support/limits.js'
import { suggest } from '../../support/nearest.js'
import { listSome } from '../../support/wording.js'
import { type Element, isCoreNamespace, rawAttribute } from '../../syntax/tree.js'

export interface Target {
  name: string
  depends: string[]
  element: Element
}

export const isTarget = ({ name, namespace }: Element): boolean =>
  (name === 'target' || name === 'extension-point') && isCoreNamespace(namespace)

const namesIn = (element: Element, attribute: string): string[] =>
  (rawAttribute(element, attribute) ?? '')
    .split(',')
    .map((name) => name.trim())
    .filter(Boolean)

export interface Naming {
  /** With its separator. */
  prefix: string
  /** `<include>` knows its targets only by their prefixed names; `<import>` by both. */
  always: boolean
}

/** The targets of a build. Of two with one name the first stays, so a file overrides what it imports. */
export class Targets {
  private readonly byName = new Map<string, Target>()
  private readonly extensions: { point: string; plainPoint: string; target: Target }[] = []

  addFrom(statements: Element[], { prefix, always }: Naming = { prefix: '', always: false }): void {
    const inThisFile = new Set<string>()
    const local = (name: string): string => (always ? prefix + name : name)
    for (const element of statements.filter(isTarget)) {
      const name = rawAttribute(element, 'name')
      if (!name) throw new GateError(`<${element.name}> needs name`, element)
      if (inThisFile.has(name)) throw new GateError(`there are two targets named ${name}`, element)
      inThisFile.add(name)
      const depends = namesIn(element, 'depends').map(local)
      const free = [...new Set([local(name), prefix + name])].filter((each) => !this.byName.has(each))
      const targets = free.map((each) => ({ name: each, depends, element }))
      for (const target of targets) this.byName.set(target.name, target)
      const [target] = targets
      for (const point of namesIn(element, 'extensionof')) {
        if (target) this.extensions.push({ point: local(point), plainPoint: point, target })
      }
    }
  }

  /** The target and all that it depends on, in the order to run them. `lenient` passes over unknown names. */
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
        const circle = [...chain.slice(chain.indexOf(target)), target].map((each) => each.name)
        throw new GateError(`targets depend on each other in a circle: ${listSome(circle, 10, ' → ')}`, {
          at,
        })
      }
      if (chain.length >= MAX_DEPTH)
        throw new GateError(`targets depend deeper than the limit of ${MAX_DEPTH} levels`, { at })
      for (const next of [...target.depends, ...this.extendersOf(target)]) visit(next, [...chain, target])
      planned.add(target)
    }
    visit(name, [])
    return [...planned]
  }

  private extendersOf({ name }: Target): string[] {
    return this.extensions
      .filter(({ point, plainPoint }) => (this.byName.has(point) ? point : plainPoint) === name)
      .map(({ target }) => target.name)
  }
}

/** What an attempt knows of its build. It is kept in the project's store. */
export const buildState = (): {
  targets: Targets
  files: Set<string>
  nesting: string[]
  prefix: string
} => ({
  targets: new Targets(),
  files: new Set(),
  nesting: [],
  prefix: '',
})
