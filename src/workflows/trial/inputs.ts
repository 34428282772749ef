import { parseBoolean } from '../../gate/settings.js'
import { GateError } from '../../support/errors.js'
import { suggest } from '../../support/nearest.js'
import type { Workflow } from '../gates.js'
import { entriesOf, get, textOf, type YamlNode } from '../yaml.js'
import { type Data, dataOf, type Fields, textAt } from './data.js'

function declarationsOf({ root, isAction, triggers }: Workflow, event: string): YamlNode | undefined {
  return get(isAction ? root : triggers.get(triggers.has(event) ? event : 'workflow_call'), 'inputs')
}

function typed(name: string, text: string, type: string | undefined): Data {
  if (type === 'boolean') return parseBoolean(`inputs.${name}`, text) ?? false
  if (type !== 'number') return text
  if (Number.isNaN(Number(text))) throw new GateError(`inputs.${name} must be a number`)
  return Number(text)
}

/** The `inputs` context: the given values and the defaults. As on GitHub, a push has neither. */
export function inputsOf(workflow: Workflow | undefined, event: string, given: Fields): Fields {
  const declared = entriesOf(workflow && declarationsOf(workflow, event))
  const unknown = Object.keys(given).find((name) => !declared.has(name))
  if (unknown && declared.size > 0)
    throw new GateError(`there is no input ${unknown}${suggest(unknown, declared.keys())}`)
  const inputs = Array.from(declared, ([name, { value }]): [string, Data][] => {
    const [type, input] = [textOf(get(value, 'type')), dataOf(value)]
    const text = textAt(given, name) ?? textAt(input, 'default') ?? textAt(input, 'options', '0')
    return text === undefined ? [] : [[name, typed(name, text, type)]]
  })
  return { ...given, ...Object.fromEntries(inputs.flat()) }
}
