import fs from 'node:fs'
import type { Environment } from '../../engine/project.js'
import type { PropertySource } from '../../engine/properties.js'
import type { Secrets } from '../../engine/secrets.js'
import { fieldOf, type Value } from '../../engine/value.js'
import { GateError, messageOf } from '../../support/errors.js'

export const isFamilyName = (name: string): boolean => /^(env|github|runner)\./.test(name)

/** `env.*`, `github.*` and `runner.*`, from the environment that the runner sets up. */
export class Families implements PropertySource {
  private payload?: Value

  constructor(
    private readonly env: Environment,
    private readonly secrets: Secrets,
  ) {}

  get(name: string): Value | undefined {
    if (!isFamilyName(name)) return undefined
    const [family = '', ...fields] = name.split('.')
    const member = fields.join('.')
    if (family === 'env') return this.variable(member)
    if (family === 'github' && fields[0] === 'event') return this.inEvent(fields.slice(1))
    if (name === 'github.token' || member !== member.toLowerCase()) return undefined
    return this.env[`${family}_${member}`.toUpperCase()]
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

  private inEvent(fields: string[]): Value | undefined {
    let value = this.event()
    for (const field of fields) {
      if (typeof value !== 'object' || !Object.hasOwn(value, field)) return undefined
      if ((value as Record<string, unknown>)[field] === null) return undefined
      value = fieldOf(value, field)
    }
    return value
  }

  private event(): Value | undefined {
    const file = this.env.GITHUB_EVENT_PATH
    if (!file) return undefined
    try {
      return (this.payload ??= (JSON.parse(fs.readFileSync(file, 'utf8')) as Value | null) ?? {})
    } catch (error) {
      const cause = error instanceof SyntaxError ? 'it is not valid JSON' : messageOf(error)
      throw new GateError(`the event in GITHUB_EVENT_PATH cannot be read: ${cause}`)
    }
  }
}
