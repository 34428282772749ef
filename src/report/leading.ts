/** The leading items that fit in `room`, with one separator for each. */
export function leading<T>(items: T[], room: number, sizeOf: (item: T) => number): T[] {
  let left = room
  const over = items.findIndex((item) => (left -= sizeOf(item) + 1) < 0)
  return over < 0 ? items : items.slice(0, over)
}
