import { parseAllDocuments } from 'yaml'
import type { Value } from '../../../engine/answers/value.js'
import { placeOf } from '../../../support/position.js'
import { toData } from './data.js'

export function parseYaml(text: string): Value {
  const documents = parseAllDocuments(text, { merge: true, prettyErrors: false, logLevel: 'silent' }).map(
    (document) => {
      const [error] = document.errors
      if (!error) return toData(document.toJS())
      const { line, column } = placeOf({ source: { text }, offset: error.pos[0] })
      // After a colon the library quotes the content.
      throw new Error(`line ${line}, column ${column}: ${error.message.split(': ')[0]}`)
    },
  )
  return documents.length > 1 ? documents : (documents[0] ?? '')
}
