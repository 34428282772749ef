import { Malformed } from '../../../support/malformed.js'
import { attributeIn, type Listener, type StartTag } from '../../../syntax/xml/scanner.js'

const MOST_NAMED = 20
const LONGEST_MESSAGE = 2000
const SUITE = /^testsuites?$/
const FAULT = /^(failure|error)$/

interface Open {
  name: string
  attributes: string[]
  /** The counts when it began. */
  casesBefore: number
  faultsBefore: number
  /** Why it failed. */
  fault?: { message: string; text: string }
  skipped?: 'todo' | 'other'
}

const countIn = ({ attributes }: Open, ...names: string[]): number =>
  names.reduce((sum, name) => sum + (Number(attributeIn(attributes, name)?.replaceAll(',', '')) || 0), 0)

function titleOf({ attributes }: Open): string {
  const [group = '', name = ''] = ['classname', 'name'].map((key) => attributeIn(attributes, key)?.trim())
  return (name.includes(group) ? name : [group, name].filter(Boolean).join(' › ')) || 'a test without a name'
}

/** Counts the tests of JUnit reports as they stream by. */
export class Tally implements Listener {
  passed = 0
  failed = 0
  skipped = 0
  /** The first few. */
  readonly failures: { title: string; message: string }[] = []
  /** Also those that failed nothing, such as a first try's, which some tools count on the suite all the same. */
  private faults = 0
  private readonly stack: Open[] = []

  private get cases(): number {
    return this.passed + this.failed + this.skipped
  }

  open = (tag: StartTag): void => {
    const name = tag.name.replace(/^.*:/, '')
    const parent = this.stack.at(-1)
    if (!parent && !SUITE.test(name))
      throw new Malformed(`its root is <${name}>, and not <testsuites> or <testsuite>`)
    if (/^flaky(Failure|Error)$/.test(name)) this.faults++
    if (parent && FAULT.test(name))
      parent.fault ??= { message: attributeIn(tag.attributes, 'message') ?? '', text: '' }
    if (parent && name === 'skipped')
      parent.skipped = attributeIn(tag.attributes, 'type') === 'todo' ? 'todo' : 'other'
    this.stack.push({ name, attributes: tag.attributes, casesBefore: this.cases, faultsBefore: this.faults })
  }

  text = (text: string): void => {
    const fault = FAULT.test(this.stack.at(-1)?.name ?? '') ? this.stack.at(-2)?.fault : undefined
    if (fault && fault.text.length <= LONGEST_MESSAGE) fault.text += text
  }

  cdata = this.text

  close = (): void => {
    const element = this.stack.pop() as Open
    if (element.name === 'testcase') this.closeCase(element)
    else if (SUITE.test(element.name)) this.closeSuite(element)
  }

  private closeCase(test: Open): void {
    const status = attributeIn(test.attributes, 'status') ?? ''
    if (test.skipped === 'todo' && test.fault) this.faults++
    if (test.skipped !== 'todo' && (test.fault || /^(fail|error)/i.test(status)))
      this.fail(titleOf(test), test, 1)
    else if (test.skipped || /^(notrun|disabled|skip|pending)/i.test(status)) this.skipped++
    else this.passed++
  }

  /** A suite may fail outside its tests, or give only its counts. */
  private closeSuite(suite: Open): void {
    const isBare = this.cases === suite.casesBefore
    const unlisted = this.faults === suite.faultsBefore ? countIn(suite, 'failures', 'errors') : 0
    const skipped = countIn(suite, 'skipped', 'skips', 'disabled')
    if (suite.fault || unlisted > 0)
      this.fail(`the suite ${attributeIn(suite.attributes, 'name') ?? ''}`.trim(), suite, unlisted || 1)
    if (!isBare) return
    this.skipped += skipped
    this.passed += Math.max(countIn(suite, 'tests') - skipped - unlisted, 0)
  }

  private fail(title: string, { fault }: Open, count: number): void {
    this.failed += count
    this.faults++
    const message = fault?.message.trim() || (fault?.text.trim() ?? '')
    if (this.failures.length < MOST_NAMED) this.failures.push({ title, message })
  }
}
