import { createHash } from 'node:crypto'
import { Md2 } from './md2.js'

export interface Hash {
  update(bytes: Buffer): unknown
  digest(): Buffer
}

export interface Algorithm {
  /** Java's standard name. */
  name: string
  start(): Hash
}

/** These are in the order of their object identifiers (OIDs), which Java also accepts as names. */
const NIST = [
  'SHA-256',
  'SHA-384',
  'SHA-512',
  'SHA-224',
  'SHA-512/224',
  'SHA-512/256',
  'SHA3-224',
  'SHA3-256',
  'SHA3-384',
  'SHA3-512',
]

export const ALGORITHM_NAMES = ['MD2', 'MD5', 'SHA-1', ...NIST]

function aliasesOf(name: string): string[] {
  const withOid = (oid: string): string[] => [name.replace('SHA-', 'SHA'), oid, `OID.${oid}`]
  if (name === 'SHA-1') return ['SHA', ...withOid('1.3.14.3.2.26')]
  return NIST.includes(name) ? withOid(`2.16.840.1.101.3.4.2.${NIST.indexOf(name) + 1}`) : []
}

/** The algorithm that Java's `MessageDigest` knows by this name, in any letter case. */
export function findAlgorithm(written: string): Algorithm | undefined {
  const name = ALGORITHM_NAMES.find((each) => [each, ...aliasesOf(each)].includes(written.toUpperCase()))
  if (!name) return undefined
  const nodeName = name.replace('SHA-', 'SHA').replace('/', '-').toLowerCase()
  return { name, start: () => (name === 'MD2' ? new Md2() : createHash(nodeName)) }
}
