import { truthOfWord } from '../../../engine/model/reading.js'
import { orAbsent, recordOf, TEXT, type Type } from '../../../engine/model/types.js'
import { RichValue, type Value } from '../../../engine/model/value.js'
import { GateError, NotYet } from '../../../support/errors.js'

/** The value of `deployment(…)`: a boolean that also has the field `url`. */
export class Deployed extends RichValue {
  readonly kind = 'truth'
  readonly text: string

  constructor(private readonly found: { holds: boolean; reason: string; final?: boolean; url?: string }) {
    super()
    this.text = String(found.holds)
  }

  override truth(): boolean {
    return this.found.holds
  }

  /**
   * Until the deployment succeeds, `url` throws. An absent value would let its value entry pass at once, with an
   * empty output.
   */
  override field(key: string | number): Value | undefined {
    if (key !== 'url') return undefined
    const { holds, reason, final, url } = this.found
    if (holds) return url
    throw new (final ? GateError : NotYet)(`there is no url, as the deployment ${reason}`)
  }

  override toJSON(): boolean {
    return this.found.holds
  }
}

function readAssumed(text: string): Deployed {
  const url = /^https?:\/\//i.test(text) ? text : undefined
  const holds = url ? true : text === '' ? undefined : truthOfWord(text)
  if (holds === undefined) throw new GateError('it must be true, false or the address of the deployment')
  return new Deployed({ holds, reason: `is assumed to be ${holds}`, final: true, url })
}

export const DEPLOYED: Type = {
  ...recordOf('truth', { url: orAbsent(TEXT) }, 'truth'),
  read: (text) => Promise.resolve(text).then(readAssumed),
}
