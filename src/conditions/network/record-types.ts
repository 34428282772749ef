import { oneOf, textType } from '../../engine/declaring/attributes.js'

const TYPES = oneOf('A', 'AAAA', 'CAA', 'CNAME', 'MX', 'NS', 'PTR', 'SOA', 'SRV', 'TXT')
export const recordType = textType(TYPES.name, (value, scope) => TYPES.parse(value.toUpperCase(), scope))

export type RecordType = ReturnType<typeof TYPES.parse>
