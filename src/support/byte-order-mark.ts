export const MARK = '\ufeff'

/** UTF-32 LE comes before UTF-16 LE, whose mark its own begins with. */
const MARKS = [
  { encoding: 'utf-32le', bytes: [0xff, 0xfe, 0, 0] },
  { encoding: 'utf-32be', bytes: [0, 0, 0xfe, 0xff] },
  { encoding: 'utf-8', bytes: [0xef, 0xbb, 0xbf] },
  { encoding: 'utf-16le', bytes: [0xff, 0xfe] },
  { encoding: 'utf-16be', bytes: [0xfe, 0xff] },
]

/** The encoding that a byte-order mark names, and what follows the mark. */
export function splitAtMark(start: Buffer): { encoding: string; rest: Buffer } | undefined {
  const mark = MARKS.find(({ bytes }) => bytes.every((byte, index) => start[index] === byte))
  return mark && { encoding: mark.encoding, rest: start.subarray(mark.bytes.length) }
}

/** Whether it takes more bytes to tell which mark there is, if any. */
export const isPartOfMark = (start: Buffer): boolean =>
  MARKS.some(
    ({ bytes }) => start.length < bytes.length && start.every((byte, index) => bytes[index] === byte),
  )

export const withoutMark = (text: string): string => (text.startsWith(MARK) ? text.slice(1) : text)
