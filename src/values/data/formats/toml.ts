import { parse, TomlError } from 'smol-toml'
import type { Value } from '../../../engine/answers/value.js'
import { toData } from './data.js'

export function parseToml(text: string): Value {
  try {
    return toData(parse(text, { integersAsBigInt: 'asNeeded' }))
  } catch (error) {
    if (!(error instanceof TomlError)) throw error
    // The lines after the first quote the content.
    const cause = error.message.split('\n')[0]?.replace('Invalid TOML document: ', '')
    throw new Error(`line ${error.line}, column ${error.column}: ${cause}`, { cause: error })
  }
}
