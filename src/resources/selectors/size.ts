import { long, optional, required, textType } from '../../engine/declaring/attributes.js'
import { define } from '../../engine/declaring/definition.js'
import { GateError } from '../../support/errors.js'
import { plural, quote } from '../../support/wording.js'
import { compares, comparison, describeComparison } from '../comparison.js'
import { FILE_SELECTOR } from '../kinds.js'
import { createSelector } from './create-selector.js'

const DECIMAL = ['K k kilo KILO', 'M m mega MEGA', 'G g giga GIGA', 'T t tera TERA']
const BINARY = ['Ki KI ki kibi KIBI', 'Mi MI mi mebi MEBI', 'Gi GI gi gibi GIBI', 'Ti TI ti tebi TEBI']

const byteUnit = textType('k | M | G | T | Ki | Mi | Gi | Ti', (value) => {
  const powerIn = (units: string[]): number =>
    units.findIndex((names) => names.split(' ').includes(value)) + 1
  const bytes = 1000 ** powerIn(DECIMAL) * 1024 ** powerIn(BINARY)
  if (bytes === 1) throw new GateError(`${quote(value)} is not one of k, M, G, T, Ki, Mi, Gi or Ti`)
  return bytes
})

export const size = define(FILE_SELECTOR, {
  name: 'size',
  summary: 'Selects files by their size. Folders are always selected.',
  example: "count(fileset('dist', size(5, units='Mi', when='more'))) == 0",
  attributes: {
    value: required(long, 'The size to compare with.'),
    units: optional(
      byteUnit,
      'The unit of `value`: a power of 1000, or of 1024 if it ends in `i`. Bytes by default.',
    ),
    when: optional(comparison, "How the file's size must compare.", 'equal'),
  },
  positional: ['value'],
  evaluate({ value, units = 1, when }) {
    if (value < 0) throw new GateError('size needs a value of 0 or more', { attribute: 'value' })
    return createSelector(
      `a size of ${describeComparison(when, value * units)}`,
      async (file) => {
        const { directory, size } = await file.stat()
        return directory || compares(size, when, value * units)
      },
      async (file) => {
        const { directory, size } = await file.stat()
        return directory ? 'is a folder' : `has ${plural(size, 'byte')}`
      },
    )
  },
})
