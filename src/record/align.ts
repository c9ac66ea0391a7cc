/** Gives an item the text by which it is recognised in the other list. */
export type Mark<Item> = (item: Item) => unknown

/**
 * For each item of `after`, the index of the item of `before` that it was; a hole if it is new. The indices ascend.
 * Items are matched by the first of `marks`, those between two matches by the next, and the rest by their position.
 * Each item is looked at a few times, so the result is short but not always the shortest.
 */
export function align<Item>(before: readonly Item[], after: readonly Item[], marks: Mark<Item>[]): number[] {
  const origins: number[] = new Array(after.length)

  const match = (level: number, from: number, fromEnd: number, to: number, toEnd: number): void => {
    const mark = marks[level]
    if (!mark) {
      while (from < fromEnd && to < toEnd) origins[to++] = from++
      return
    }
    // Taking off both ends first makes a single insertion or removal exact, also among equal items.
    const isMatch = (old: number, now: number): boolean =>
      from < fromEnd && to < toEnd && mark(before[old]) === mark(after[now])
    while (isMatch(from, to)) origins[to++] = from++
    while (isMatch(fromEnd - 1, toEnd - 1)) origins[--toEnd] = --fromEnd

    // Then both lists are read ahead in step, until an item turns up that the other has shown.
    let oldSeen = new Map<unknown, number>()
    let nowSeen = new Map<unknown, number>()
    for (let old = from, now = to; old < fromEnd || now < toEnd; old++, now++) {
      // Past its end, a list has a mark that equals no other.
      const oldMark = old < fromEnd ? mark(before[old]) : {}
      const nowMark = now < toEnd ? mark(after[now]) : {}
      if (oldMark !== nowMark) {
        if (nowSeen.has(oldMark)) now = nowSeen.get(oldMark) as number
        else if (oldSeen.has(nowMark)) old = oldSeen.get(nowMark) as number
        else {
          if (!oldSeen.has(oldMark)) oldSeen.set(oldMark, old)
          if (!nowSeen.has(nowMark)) nowSeen.set(nowMark, now)
          continue
        }
      }
      if (oldSeen.size) {
        match(level + 1, from, old, to, now)
        oldSeen = new Map()
        nowSeen = new Map()
      }
      origins[now] = old
      from = old + 1
      to = now + 1
    }
    match(level + 1, from, fromEnd, to, toEnd)
  }

  match(0, 0, before.length, 0, after.length)
  return origins
}
