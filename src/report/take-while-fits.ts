/** Returns the longest prefix of `items` that fits in `room`, counting one separator for each item. */
export function takeWhileFits<T>(items: T[], room: number, sizeOf: (item: T) => number): T[] {
  let left = room
  const over = items.findIndex((item) => (left -= sizeOf(item) + 1) < 0)
  return over < 0 ? items : items.slice(0, over)
}
