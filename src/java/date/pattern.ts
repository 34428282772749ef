import { DateError } from './errors.js'

const LETTERS = 'GyYMLwWDdFEuaHkKhmsSzZX'

/** A run of one pattern letter, such as `yyyy`. */
export interface Field {
  letter: string
  count: number
}

/** Splits a SimpleDateFormat pattern into fields and literal texts. */
export function splitPattern(pattern: string): (Field | string)[] {
  const parts = [...pattern.matchAll(/([A-Za-z])\1*|''|'((?:[^']|'')*)'(?!')|[^A-Za-z']+|'/g)]
  return parts.map(({ 0: text, 1: letter, 2: quoted, index }) => {
    const invalid = (cause: string) =>
      new DateError(`invalid date pattern at position ${index + 1}: ${cause}`)
    if (text === "'") throw invalid('this quote is never closed')
    if (letter === undefined) return (quoted ?? text).replaceAll("''", "'")
    if (!LETTERS.includes(letter)) throw invalid(`${letter} is no pattern letter (put text in single quotes)`)
    if (letter === 'X' && text.length > 3) throw invalid('X may stand at most three times in a row')
    return { letter, count: text.length }
  })
}

export function isNumeric({ letter, count }: Field): boolean {
  return 'ML'.includes(letter) ? count < 3 : !'GEazZX'.includes(letter)
}
