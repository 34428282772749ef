// One run of a SARIF 2.1.0 log. Numbers such as 3.7.4 refer to sections of the OASIS standard.
import { Malformed } from '../../../../support/malformed.js'
import { listChoices } from '../../../../support/wording.js'
import { at, type Json, listAt, numberAt, textAt } from '../fields.js'
import { LEVELS } from './levels.js'

type Section = 'rules' | 'notifications'

/** A rule or a kind of notification, with the tool component that defines it. */
interface Described {
  descriptor?: Json
  component?: Json
}

/** An index of -1 means that there is no item (3.7.4). */
export const itemAt = (list: readonly Json[], index = -1): Json => list[index]

function findBy(list: readonly Json[], key: string, wanted: string | undefined): Json {
  return wanted === undefined ? undefined : list.find((item) => textAt(item, key) === wanted)
}

export class Run {
  private readonly known = new Map<string, Described>()

  constructor(readonly data: Json) {}

  get tool(): string {
    return textAt(this.data, 'tool', 'driver', 'name') ?? 'a scanner'
  }

  /** Returns why the run's results are incomplete, or undefined if they are complete (appendix I). */
  failure(): string | undefined {
    for (const invocation of listAt(this.data, 'invocations')) {
      for (const key of ['toolExecutionNotifications', 'toolConfigurationNotifications']) {
        for (const notification of listAt(invocation, key)) {
          const described = this.describe('notifications', at(notification, 'descriptor'))
          if (this.levelOf(notification, described, 'notifications', invocation) === 'error')
            return `it reports an error: ${messageOf(notification, described).split('\n', 1)[0]}`
        }
      }
      if (at(invocation, 'executionSuccessful') === false) return 'executionSuccessful is false'
    }
    if (listAt(this.data, 'externalPropertyFileReferences', 'results').length > 0)
      return 'its results are kept in other files'
    return Array.isArray(at(this.data, 'results')) ? undefined : 'it has no list of results'
  }

  /** Finds a result's rule (3.27.7). */
  ruleOf(result: Json): Described {
    return this.describe('rules', at(result, 'rule'), textAt(result, 'ruleId'), numberAt(result, 'ruleIndex'))
  }

  /** Computes a result's level (3.27.10 and 3.48.6). */
  levelOfResult(result: Json, rule: Described): string {
    if ((textAt(result, 'kind') ?? 'fail') !== 'fail' && !at(result, 'level')) return 'none'
    const invocations = listAt(this.data, 'invocations')
    const index = numberAt(result, 'provenance', 'invocationIndex') ?? (invocations.length === 1 ? 0 : -1)
    const level = this.levelOf(result, rule, 'rules', itemAt(invocations, index))
    if (!LEVELS.includes(level)) throw new Malformed(`a result's level is not ${listChoices(LEVELS)}`)
    return level
  }

  private levelOf(item: Json, { descriptor }: Described, section: Section, invocation: Json): string {
    const overrides = listAt(invocation, `${section.slice(0, -1)}ConfigurationOverrides`)
    const isOwn = (override: Json): boolean =>
      this.describe(section, at(override, 'descriptor')).descriptor === descriptor
    return (
      textAt(item, 'level') ??
      textAt(descriptor && overrides.find(isOwn), 'configuration', 'level') ??
      textAt(descriptor, 'defaultConfiguration', 'level') ??
      'warning'
    )
  }

  private describe(section: Section, reference: Json, id?: string, index?: number): Described {
    const key = JSON.stringify([section, reference, id, index])
    const found =
      this.known.get(key) ??
      this.lookUp(section, reference, textAt(reference, 'id') ?? id, numberAt(reference, 'index') ?? index)
    this.known.set(key, found)
    return found
  }

  /** Finds a descriptor (3.52.3 and 3.54.2). Many tools give only an ID, so that is accepted too. */
  private lookUp(section: Section, reference: Json, id?: string, index?: number): Described {
    const [driver, extensions] = [at(this.data, 'tool', 'driver'), listAt(this.data, 'tool', 'extensions')]
    const [all, named] = [[driver, ...extensions], at(reference, 'toolComponent')]
    const home =
      itemAt(extensions, numberAt(named, 'index')) ??
      findBy(all, 'guid', textAt(named, 'guid')) ??
      findBy(all, 'name', textAt(named, 'name')) ??
      driver
    const own = listAt(home, section)
    const exact = itemAt(own, index) ?? findBy(own, 'guid', textAt(reference, 'guid'))
    if (exact) return { descriptor: exact, component: home }
    // The hierarchical ID `CA5350/md5` falls back to `CA5350` (3.52.4).
    for (const wanted of [id, id?.replace(/\/[^/]*$/, '')]) {
      for (const component of [home, ...all]) {
        const descriptor = findBy(listAt(component, section), 'id', wanted)
        if (descriptor) return { descriptor, component }
      }
    }
    // An override may name a rule that the tool does not describe.
    const bare = this.known.get(`${section} ${id}`) ?? { descriptor: id && { id }, component: home }
    this.known.set(`${section} ${id}`, bare)
    return bare
  }
}

/** Finds a message's text and fills in its placeholders (3.11.5 and 3.11.7). */
export function messageOf(item: Json, { descriptor, component }: Described): string {
  const [id = '', values] = [textAt(item, 'message', 'id'), listAt(item, 'message', 'arguments')]
  const text =
    textAt(item, 'message', 'text') ??
    textAt(descriptor, 'messageStrings', id, 'text') ??
    textAt(component, 'globalMessageStrings', id, 'text') ??
    ''
  // A text without arguments is left as it is, because few tools escape its braces by doubling them.
  if (values.length === 0) return text
  return text.replace(/\{\{|\}\}|\{(\d+)\}/g, (mark, index?: string) =>
    index === undefined ? mark.charAt(0) : (textAt(values[Number(index)]) ?? mark),
  )
}
