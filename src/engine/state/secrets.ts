import { isPrintable } from '../../support/unprintable.js'

/**
 * - `credential`: shown nowhere.
 * - `environment`: shown only in the log, where the runner masks it if it is a secret.
 * - `property`: shown only where it needs no escaping, which would hide it from the runner's masking.
 */
export type Secrecy = 'credential' | 'environment' | 'property'

const RANK: Secrecy[] = ['property', 'environment', 'credential']
const CREDENTIAL_NAME =
  /(^|[_.-])(token|secret|password|passwd|pwd|pass|credentials?|(api|private|access)_?key)($|[_.-])/i
const isEscapedSomewhere = (value: string): boolean =>
  /["\\&<\t]|##\[|\]\(/.test(value) || !isPrintable(value)

/** The values that evaluation has seen and that reports must treat with care. */
export class Secrets {
  readonly values = new Map<string, Secrecy>()
  /** Goes up whenever `values` changes. */
  revision = 0

  add(value: string, secrecy: Secrecy): void {
    if (value.trim() === '' || (secrecy === 'property' && !isEscapedSomewhere(value))) return
    const known = this.values.get(value)
    if (known && RANK.indexOf(secrecy) <= RANK.indexOf(known)) return
    this.values.set(value, secrecy)
    this.revision++
  }

  /** A text that holds a secret has been parsed, so its pieces may be shown in place of the whole. */
  addPiecesOf(text: string, parsed: unknown): void {
    const secrecy = [...this.values].findLast(([value]) => value.length > 1 && text.includes(value))?.[1]
    if (!secrecy) return
    for (const pending = [parsed]; pending.length > 0;) {
      const piece = pending.pop()
      if (typeof piece === 'string' || typeof piece === 'number') this.add(String(piece), secrecy)
      else if (typeof piece === 'object' && piece !== null)
        for (const inner of Object.values(piece)) pending.push(inner)
    }
  }

  addVariable(name: string, value: string): void {
    const isCredential = CREDENTIAL_NAME.test(name) && !/^(OLD)?PWD$/.test(name)
    this.add(value, isCredential ? 'credential' : 'environment')
  }
}
