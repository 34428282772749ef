export const MARK = '\ufeff'

/** UTF-32 LE must be tested first, because its mark begins with the mark of UTF-16 LE. */
const MARKS = [
  { encoding: 'utf-32le', bytes: [0xff, 0xfe, 0, 0] },
  { encoding: 'utf-32be', bytes: [0, 0, 0xfe, 0xff] },
  { encoding: 'utf-8', bytes: [0xef, 0xbb, 0xbf] },
  { encoding: 'utf-16le', bytes: [0xff, 0xfe] },
  { encoding: 'utf-16be', bytes: [0xfe, 0xff] },
]

/** Returns the encoding that a byte-order mark indicates, and the bytes after the mark. */
export function splitAtBom(start: Buffer): { encoding: string; rest: Buffer } | undefined {
  const mark = MARKS.find(({ bytes }) => bytes.every((byte, index) => start[index] === byte))
  return mark && { encoding: mark.encoding, rest: start.subarray(mark.bytes.length) }
}

/** Whether more bytes are needed to identify the byte-order mark, if there is one. */
export const isPartialBom = (start: Buffer): boolean =>
  MARKS.some(
    ({ bytes }) => start.length < bytes.length && start.every((byte, index) => bytes[index] === byte),
  )

export const withoutMark = (text: string): string => (text.startsWith(MARK) ? text.slice(1) : text)
