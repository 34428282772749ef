import type { Value } from '../../../engine/model/value.js'
import { parseProperties } from '../../../java/formats/properties.js'
import { MemoryBudget } from './memory-budget.js'
import { isDotenvName, parseDotenv } from './dotenv.js'
import { countOf } from './parsing.js'

/** Upper estimates of the heap that each item uses. */
const BYTES = { line: 350, escape: 100 }

export function readProperties(text: string, { name, label }: { name: string; label: string }): Value {
  new MemoryBudget().spend(
    text.length + BYTES.line * countOf('\n', text) + BYTES.escape * countOf('\\', text),
  )
  return Object.fromEntries((isDotenvName(name) ? parseDotenv : parseProperties)(text, label))
}
