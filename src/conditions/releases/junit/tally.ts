import { Malformed } from '../../../support/malformed.js'
import { attributeIn, type Listener, type StartTag } from '../../../syntax/xml/scanner.js'

export const MOST_NAMED = 20
const LONGEST_MESSAGE = 2000
const SUITE = /^testsuites?$/
const FAULT = /^(failure|error)$/
/** ctest fails a test with one of these messages, but reports it as skipped. */
const CTEST_COULD_NOT_RUN =
  /^(Unable to find executable|Required Files Missing|Missing Configuration|Fixture dependency failed|Failed to (start|change working directory)|Insufficient resources|Invalid resource spec file)/
const NODE_TOTAL = /^ (tests|pass|fail|cancelled) (\d+) $/
const SCRIPT = /^(\S+|(\/|\w:\\).*)\.[cm]?[jt]sx?$/

interface OpenElement {
  name: string
  attributes: string[]
  /** The running counts when the element was opened. */
  casesBefore: number
  faultsBefore: number
  /** Why the test or suite failed. */
  fault?: { message: string; text: string }
  skipped?: 'todo' | 'other'
  /**
   * How many of a suite's own passed tests have no name, and how many have a time of 0. Such tests may never
   * have finished.
   */
  nameless: number
  instant: number
}

const countIn = ({ attributes }: OpenElement, ...names: string[]): number =>
  names.reduce((sum, name) => sum + (Number(attributeIn(attributes, name)?.replaceAll(',', '')) || 0), 0)

const couldNotRun = (test: OpenElement, skipped: StartTag): boolean =>
  attributeIn(test.attributes, 'status') === 'notrun' &&
  CTEST_COULD_NOT_RUN.test(attributeIn(skipped.attributes, 'message') ?? '')

function titleOf({ attributes }: OpenElement): string {
  const [group = '', name = ''] = ['classname', 'name'].map((key) => attributeIn(attributes, key)?.trim())
  return (name.includes(group) ? name : [group, name].filter(Boolean).join(' › ')) || 'a test without a name'
}

/** Counts the tests of a JUnit report while the report is streamed. */
export class Tally implements Listener {
  passed = 0
  failed = 0
  skipped = 0
  /** The first MOST_NAMED failures. */
  readonly failures: { title: string; message: string }[] = []
  /**
   * Counts all failures, including those that fail no test, such as a flaky test's first try. Some tools
   * include these in the suite's count.
   */
  private faults = 0
  private readonly stack: OpenElement[] = []
  /** The totals from the comments at the end of a `node --test` report. */
  private readonly nodeTotals: Partial<Record<string, number>> = {}
  private readonly scripts: string[] = []
  /** The test files for which vitest has no result. */
  readonly unfinished: string[] = []

  /** `node --test` lists a file in which no test ran as a test that passed. */
  get filesWithoutTests(): string[] {
    return this.nodeTotals.tests === undefined ? [] : this.scripts
  }

  private get cases(): number {
    return this.passed + this.failed + this.skipped
  }

  open = (tag: StartTag): void => {
    const name = tag.name.replace(/^.*:/, '')
    const parent = this.stack.at(-1)
    if (!parent && !SUITE.test(name))
      throw new Malformed(`its root is <${name}>, and not <testsuites> or <testsuite>`)
    if (/^flaky(Failure|Error)$/.test(name)) this.faults++
    if (parent && (FAULT.test(name) || (name === 'skipped' && couldNotRun(parent, tag))))
      parent.fault ??= { message: attributeIn(tag.attributes, 'message') ?? '', text: '' }
    if (parent && name === 'skipped')
      parent.skipped = attributeIn(tag.attributes, 'type') === 'todo' ? 'todo' : 'other'
    this.stack.push({
      name,
      attributes: tag.attributes,
      casesBefore: this.cases,
      faultsBefore: this.faults,
      nameless: 0,
      instant: 0,
    })
  }

  text = (text: string): void => {
    const fault = FAULT.test(this.stack.at(-1)?.name ?? '') ? this.stack.at(-2)?.fault : undefined
    if (fault && fault.text.length <= LONGEST_MESSAGE) fault.text += text
  }

  cdata = this.text

  comment = (text: string): void => {
    const [, name, count] = NODE_TOTAL.exec(text) ?? []
    if (name === 'tests' || (name && this.nodeTotals.tests !== undefined))
      this.nodeTotals[name] = Number(count)
  }

  close = (): void => {
    const element = this.stack.pop() as OpenElement
    if (element.name === 'testcase') this.closeCase(element)
    else if (SUITE.test(element.name)) this.closeSuite(element)
    if (this.stack.length === 0) this.closeReport()
  }

  private closeCase(test: OpenElement): void {
    const status = attributeIn(test.attributes, 'status') ?? ''
    if (test.skipped === 'todo' && test.fault) this.faults++
    if (test.skipped !== 'todo' && (test.fault || /^(fail|error)/i.test(status)))
      this.fail(titleOf(test), test.fault, 1)
    else if (test.skipped || /^(notrun|disabled|skip|pending)/i.test(status)) this.skipped++
    else this.pass(test)
  }

  private pass({ attributes }: OpenElement): void {
    const suite = this.stack.at(-1) as OpenElement
    const name = attributeIn(attributes, 'name')
    this.passed++
    if (name === undefined) suite.nameless++
    else if (attributeIn(attributes, 'time') === '0') suite.instant++
    const isFile = name && SCRIPT.test(name) && (attributeIn(attributes, 'file') ?? name).endsWith(name)
    if (isFile && this.stack.length === 1) this.scripts.push(attributeIn(attributes, 'file') ?? name)
  }

  /** A suite may fail outside its tests, or have only counts and no test cases. */
  private closeSuite(suite: OpenElement): void {
    const isBare = this.cases === suite.casesBefore
    const unlisted = this.faults === suite.faultsBefore ? countIn(suite, 'failures', 'errors') : 0
    const skipped = countIn(suite, 'skipped', 'skips', 'disabled')
    if (suite.fault || unlisted > 0)
      this.fail(`the suite ${attributeIn(suite.attributes, 'name') ?? ''}`.trim(), suite.fault, unlisted || 1)
    if (!isBare) return this.correctPasses(suite)
    this.skipped += skipped
    this.passed += Math.max(countIn(suite, 'tests') - skipped - unlisted, 0)
  }

  /** Some runners report a test that has no result in the same way as a test that passed. */
  private correctPasses(suite: OpenElement): void {
    const { attributes, nameless, instant } = suite
    if (attributeIn(attributes, 'tests') === undefined) return
    const uncounted = this.cases - suite.casesBefore - countIn(suite, 'tests')
    // When pytest is interrupted, it reports the running test without a name.
    if (nameless > 0 && uncounted !== 0) {
      this.passed -= nameless
      this.fail('a test during which the run was stopped', undefined, nameless)
    }
    const [root] = this.stack
    if (!root) return
    // jest-junit lists a todo test, but leaves it out of the suite's count.
    const toDos = Math.max(Math.min(uncounted, instant), 0)
    this.passed -= toDos
    this.skipped += toDos
    // vitest reports a time of 0 for a file whose worker died, and also for a file of type tests.
    const name = attributeIn(attributes, 'name') ?? ''
    const isVitest = attributeIn(root.attributes, 'name') === 'vitest tests'
    if (isVitest && instant > 0 && attributeIn(attributes, 'time') === '0' && !/-d\.[cm]?tsx?$/.test(name))
      this.unfinished.push(name)
  }

  /** `node --test` writes a test that has subtests as a suite, so its own failure shows only in the totals. */
  private closeReport(): void {
    const { pass, fail, cancelled } = this.nodeTotals
    if (pass === undefined || fail === undefined || cancelled === undefined) return
    this.passed = pass
    if (this.failed === 0 && fail + cancelled > 0)
      this.fail('a test with subtests, which the report does not name', undefined, fail + cancelled)
  }

  private fail(title: string, fault: OpenElement['fault'], count: number): void {
    this.failed += count
    this.faults++
    const message = fault?.message.trim() || (fault?.text.trim() ?? '')
    if (this.failures.length < MOST_NAMED) this.failures.push({ title, message })
  }
}
