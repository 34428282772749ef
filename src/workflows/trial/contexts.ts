// Evaluates `${{ }}` with GitHub's own evaluator, and warns of each context value that the user did not give.
import { data, Evaluator } from '@actions/expressions'
import { truthy } from '@actions/expressions/result'
import { GateError, messageOf } from '../../support/errors.js'
import { quote } from '../../support/wording.js'
import { type Expression, expressionsIn, expressionsInIf, referencesIn } from '../expressions.js'
import { sourceOf, type YamlNode, type YamlScalar } from '../yaml.js'
import { type Data, type Fields, isFields, lookUp, merge, textAt, valueOfScalar } from './data.js'

/** Every gate is tried as if all earlier steps had succeeded. */
const STATUSES = { always: true, success: true, failure: false, cancelled: false }

const leavesOf = (value: Data, path: string[]): string[][] =>
  isFields(value)
    ? Object.entries(value).flatMap(([name, inner]) => leavesOf(inner, [...path, name]))
    : [path]

export class Contexts {
  /** One warning for each value that was read but not given. */
  readonly warnings = new Set<string>()

  /** `guessed` supplies the values that `known` lacks, with a warning. */
  constructor(
    private readonly known: Fields,
    private readonly guessed: Fields,
  ) {}

  /** A value of `env`, `with` or `outputs`. */
  text(node: YamlNode): string {
    if (node.kind !== 'scalar') throw new GateError(`this must be text, and not a ${node.kind}`, node)
    let [text, from] = ['', 0]
    for (const expression of expressionsIn(node)) {
      text += node.text.slice(from, expression.start) + this.evaluate(expression, node).coerceString()
      from = expression.end
    }
    return from === 0 ? String(valueOfScalar(node) ?? '') : text + node.text.slice(from)
  }

  /** Whether an `if:` is known to be false. */
  rulesOut(node: YamlNode | undefined): boolean {
    if (node?.kind !== 'scalar') return false
    const [only] = expressionsInIf(node)
    // An `if:` with text around its braces is a non-empty text, which is true.
    if (!only || only.end - only.start < node.text.length) return false
    return this.ifKnown((isolated) => truthy(isolated.evaluate(only, node))) === false
  }

  /** Returns undefined if the value, or the failure, depends on something that was not given. */
  ifKnown<T>(ask: (contexts: Contexts) => T): T | undefined {
    const isolated = new Contexts(this.known, this.guessed)
    try {
      const value = ask(isolated)
      return isolated.warnings.size === 0 ? value : undefined
    } catch (error) {
      if (isolated.warnings.size > 0) return undefined
      throw error
    }
  }

  private evaluate(expression: Expression, scalar: YamlScalar): data.ExpressionData {
    const at = { source: sourceOf(scalar), offset: expression.start }
    if (!expression.tree) throw new GateError(`this expression cannot be read: ${expression.error}`, { at })
    for (const { path } of referencesIn(expression)) this.noteIfMissing(path)
    const contexts = JSON.parse(
      JSON.stringify(merge(this.guessed, this.known)),
      data.reviver,
    ) as data.Dictionary
    const hashFiles = (): data.ExpressionData => {
      this.warnings.add('hashFiles() is empty in a trial')
      return new data.StringData('')
    }
    const calls = [
      ...Object.entries(STATUSES).map(([name, holds]) => ({ name, call: () => new data.BooleanData(holds) })),
      { name: 'hashfiles', call: hashFiles },
    ]
    const functions = new Map(calls.map((each) => [each.name, { ...each, minArgs: 0, maxArgs: Infinity }]))
    try {
      return new Evaluator(expression.tree, contexts, functions).evaluate()
    } catch (error) {
      throw new GateError(`this expression fails: ${messageOf(error)}`, { at })
    }
  }

  private noteIfMissing(read: string[]): void {
    // Missing fields of the event are normal, and get no warning.
    if (read[0] === 'github' && read[1]?.toLowerCase() === 'event') return
    for (const path of leavesOf(lookUp(this.guessed, ...read), read)) {
      if (lookUp(this.known, ...path) !== undefined) continue
      const [name, guess] = [path.join('.'), textAt(this.guessed, ...path)]
      this.warnings.add(
        `${name} is not given, so it is ${guess ? quote(guess) : 'empty'}; add --context ${name}=…`,
      )
    }
  }
}
