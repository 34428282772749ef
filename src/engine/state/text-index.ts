/** Finds which of many texts occur in another text, at a cost that stays bounded for thousands of texts. */
export class TextIndex<T> {
  private readonly owners = new Map<string, Set<T>>()
  private readonly lengths = new Set<number>()

  add(text: string, owner: T): void {
    this.owners.set(text, (this.owners.get(text) ?? new Set<T>()).add(owner))
    this.lengths.add(text.length)
  }

  /** Returns the owners of the indexed texts that occur in `text`. */
  foundIn(text: string): T[] {
    const found = new Set<T>()
    const take = (part: string): void => this.owners.get(part)?.forEach((owner) => found.add(owner))
    if (this.owners.size <= text.length * this.lengths.size) {
      for (const part of this.owners.keys()) if (text.includes(part)) take(part)
    } else {
      for (const length of this.lengths)
        for (let end = length; end <= text.length; end++) take(text.slice(end - length, end))
    }
    return [...found]
  }
}
