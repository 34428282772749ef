// Parses the text of an assumption as the type of the function or entry that it replaces.
import { Absent } from '../../engine/model/absent.js'
import { asNumber, truthOfWord } from '../../engine/model/reading.js'
import type { ValueKind } from '../../engine/model/table.js'
import { itemTypeOf, type Type } from '../../engine/model/types.js'
import { isList, kindOf, type Value } from '../../engine/model/value.js'
import { GateError } from '../../support/errors.js'
import { parseJson } from '../../values/data/formats/json.js'

export const truthIn = (text: string): boolean | undefined => (text === '' ? undefined : truthOfWord(text))

function jsonIn(text: string): Value | undefined {
  try {
    return parseJson(text)
  } catch {
    return undefined
  }
}

/** Whether a piece of JSON can be a value of the type. */
function fits(value: Value | null, type: Type): boolean {
  if (value === null) return type.kinds.includes('absent')
  const kind = kindOf(value)
  if (kind === 'numeral' || kind === 'number') return type.kinds.includes('number')
  return type.kinds.includes(kind) && (!isList(value) || value.every((item) => fits(item, itemTypeOf(type))))
}

/** Converts the fields that JSON can only hold as text, such as a commit's date, to their declared types. */
async function revive(value: Value, { item, fields = {} }: Type): Promise<Value> {
  if (isList(value)) for (const each of value) if (each !== null && item) await revive(each, item)
  if (kindOf(value) !== 'record') return value
  const given = value as Record<string, Value>
  for (const [name, type] of Object.entries(fields)) {
    const text = given[name]
    if (type.read && typeof text === 'string') given[name] = await type.read(text, {})
  }
  return value
}

/** `input` holds the arguments of the assumed call. */
export async function readAssumed(
  name: string,
  text: string,
  type: Type,
  input: Record<string, unknown>,
): Promise<Value> {
  const may = (kind: ValueKind): boolean => type.kinds.includes(kind)
  const isText = may('text') || may('output') || may('flag')
  if (text === '' && may('absent')) return new Absent({ asked: name, from: 'result' })
  if (type.read) return type.read(text, input)
  if (may('list') || may('record')) {
    const json = jsonIn(text)
    if (json !== undefined && fits(json, type)) return revive(json, type)
    const isPlainList = !isText && type.item?.kinds.includes('text') && !/^\s*[[{]/.test(text)
    if (isPlainList)
      return text
        .split(',')
        .map((item) => item.trim())
        .filter(Boolean)
    if (!isText)
      throw new GateError(`it must be JSON for ${/^[aeiou]/.test(type.name) ? 'an' : 'a'} ${type.name}`)
  }
  if (isText) return text
  if (may('number') || may('numeral')) return asNumber(text)
  const truth = truthIn(text)
  if (truth === undefined) throw new GateError('it must be true or false')
  return truth
}
