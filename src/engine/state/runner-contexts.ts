import fs from 'node:fs'
import { GateError, messageOf } from '../../support/errors.js'
import { nearest, typoAmong } from '../../support/nearest.js'
import { type Absence, Absent } from '../model/absent.js'
import { fieldOf, markAsEvent } from '../model/fields.js'
import type { Value } from '../model/value.js'
import type { Environment } from './environment.js'
import type { PropertySource } from './properties.js'
import type { Secrets } from './secrets.js'

export const isContextName = (name: string): boolean => /^(env|github|runner)\./.test(name)

/** The members of each context that a runner sets for at least some events. */
const KNOWN: Record<string, string> = {
  github: `action action_path action_ref action_repository actions actor actor_id api_url base_ref env event
    event_name event_path graphql_url head_ref job output path ref ref_name ref_protected ref_type repository
    repository_id repository_owner repository_owner_id retention_days run_attempt run_id run_number server_url
    sha state step_summary triggering_actor workflow workflow_ref workflow_sha workspace`,
  runner: 'arch debug environment name os perflog temp tool_cache tracking_id user workspace',
}

export const membersOf = (context: string): string[] => KNOWN[context]?.split(/\s+/) ?? []

export function noSuchMember(name: string): GateError {
  const [context = '', member = '', ...rest] = name.split('.')
  const isOfEvent =
    context === 'github' &&
    /^(pull_request|issue|comment|release|inputs|head_commit|workflow_run)$/.test(member)
  const similar = /^(branch|tag)(_name)?$/.test(member) ? 'ref_name' : nearest(member, membersOf(context))
  const meant = isOfEvent ? ['event', member, ...rest] : similar === 'event' ? [similar, ...rest] : similar
  const fix = meant && [context, meant].flat().join('.')
  return new GateError(`there is no ${name}${fix ? `; did you mean ${fix}?` : ''}`, {
    problem: { code: 'unknown-name', fix },
  })
}

const WORKFLOW_ONLY =
  /^((inputs|vars|secrets|needs|steps|matrix|strategy|job|jobs)(\.|$)|github\.(token|secret_source|action_status|repositoryUrl)$)/

/** If the name is in a context that only the workflow file can read, returns advice on passing it to the action. */
export function adviseOnWorkflowContext(name: string): string | undefined {
  if (!WORKFLOW_ONLY.test(name)) return undefined
  const variable = name.replace(/.*\./, '').replace(/\W/g, '_').toUpperCase()
  const [passed, read] = name.includes('.')
    ? [name, `env.${variable}`]
    : [`toJSON(${name})`, `fromJSON(env.${variable})`]
  return `an action cannot see ${name}; add env: { ${variable}: "\${{ ${passed} }}" } to the step, and write ${read}`
}

/** Provides `env.*`, `github.*` and `runner.*` from the environment that the runner sets up. */
export class RunnerContexts implements PropertySource {
  private payload?: Value

  constructor(
    private readonly env: Environment,
    private readonly secrets: Secrets,
  ) {}

  get(name: string): Value | undefined {
    if (!isContextName(name)) return undefined
    const [context = '', ...fields] = name.split('.')
    const member = fields.join('.')
    if (context === 'env') return this.variable(member)
    if (context === 'github' && fields[0] === 'event') {
      const value = this.inEvent(fields.slice(1))
      return value instanceof Absent ? undefined : value
    }
    if (name === 'github.token' || member !== member.toLowerCase()) return undefined
    return this.env[`${context}_${member}`.toUpperCase()]
  }

  absence(name: string): Absence | undefined {
    if (!isContextName(name) || adviseOnWorkflowContext(name)) return undefined
    const [context = '', ...fields] = name.split('.')
    const member = fields.join('.')
    if (context === 'env') {
      const isDifference = Object.hasOwn(this.env, /^(\w+)-\d+$/.exec(member)?.[1] ?? '')
      const similar = isDifference ? member.replace('-', ' - ') : typoAmong(member, Object.keys(this.env))
      return { asked: name, from: 'variable', typoOf: similar && `env.${similar}` }
    }
    if (context === 'github' && fields[0] === 'event')
      return (this.inEvent(fields.slice(1)) as Absent).absence
    if (membersOf(context).includes(member)) return { asked: name, from: 'event' }
    throw noSuchMember(name)
  }

  names(): string[] {
    return Object.keys(this.env).flatMap((variable) => {
      const isContext = /^(GITHUB|RUNNER)_/.test(variable) && variable !== 'GITHUB_TOKEN'
      return isContext ? [`env.${variable}`, variable.toLowerCase().replace('_', '.')] : [`env.${variable}`]
    })
  }

  private variable(name: string): string | undefined {
    const value: unknown = this.env[name]
    if (typeof value !== 'string') return undefined
    this.secrets.addVariable(name, value)
    return value
  }

  private inEvent(fields: string[]): Value {
    let asked = 'github.event'
    let value = this.event() ?? new Absent({ asked, from: 'event' })
    for (const field of fields)
      value = fieldOf(value, field, { asked: (asked += `.${field}`), secrets: this.secrets })
    return value
  }

  private event(): Value | undefined {
    const file = this.env.GITHUB_EVENT_PATH
    if (!file) return undefined
    try {
      return (this.payload ??= markAsEvent((JSON.parse(fs.readFileSync(file, 'utf8')) as Value | null) ?? {}))
    } catch (error) {
      const cause = error instanceof SyntaxError ? 'it is not valid JSON' : messageOf(error)
      throw new GateError(`the event in GITHUB_EVENT_PATH cannot be read: ${cause}`)
    }
  }
}
