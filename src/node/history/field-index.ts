// Bloom filters over the hashes of `field-hashes.ts`. They may take a hash for present that is not, but never miss one.

const BLOCK_BYTES = 4096
const BLOCK_WORDS = 32
/** 512 KiB. It errs for one request in a hundred once 250,000 are overwritten, and ever more often from there. */
const LOST_WORDS = 131072
const GOLDEN_RATIO = 0x9e3779b1

/** A hash sets three bits of one word, so that it costs one access to memory. */
function bitsOf(hash: number): number {
  const mixed = Math.imul(hash ^ (hash >>> 16), GOLDEN_RATIO)
  return (1 << (mixed >>> 27)) | (1 << (mixed >>> 22)) | (1 << (mixed >>> 17))
}

/** `words` is a power of two. */
function wordOf(hash: number, words: number): number {
  return (hash ^ (hash >>> 15)) & (words - 1)
}

function hasAll(filters: Int32Array, start: number, words: number, hashes: Int32Array): boolean {
  for (let n = 0; n < hashes.length; n++) {
    const bits = bitsOf(hashes[n])
    if ((filters[start + wordOf(hashes[n], words)] & bits) !== bits) return false
  }
  return true
}

/** Which hashes each block of a ring's entries has. */
export class BlockIndex {
  /** The position of each block's first entry. */
  private readonly starts: Float64Array
  private readonly filters: Int32Array
  private newest = 0

  constructor(capacity: number) {
    // A block may be partly overwritten while the next is begun.
    const blocks = Math.ceil(capacity / BLOCK_BYTES) + 2
    this.starts = new Float64Array(blocks)
    this.filters = new Int32Array(blocks * BLOCK_WORDS)
  }

  /** Notes one hash of the newest entry, which is at `position`. */
  add(position: number, hash: number): void {
    if (position - this.starts[this.newest] >= BLOCK_BYTES) this.beginBlock(position)
    this.filters[this.newest * BLOCK_WORDS + wordOf(hash, BLOCK_WORDS)] |= bitsOf(hash)
  }

  /** Calls `visit` for each block that may have all of `hashes`, with the positions between which its entries start. */
  search(hashes: Int32Array, visit: (from: number, to: number) => void): void {
    const { starts, filters } = this
    for (let block = 0; block < starts.length; block++) {
      if (hasAll(filters, block * BLOCK_WORDS, BLOCK_WORDS, hashes)) visit(starts[block], starts[block] + BLOCK_BYTES)
    }
  }

  private beginBlock(position: number): void {
    this.newest = (this.newest + 1) % this.starts.length
    this.starts[this.newest] = position
    this.filters.fill(0, this.newest * BLOCK_WORDS, (this.newest + 1) * BLOCK_WORDS)
  }
}

/** The hashes of all records that were overwritten before they were sent. */
export class LostHashes {
  private filter: Int32Array | undefined

  add(hash: number): void {
    this.filter ??= new Int32Array(LOST_WORDS)
    this.filter[wordOf(hash, LOST_WORDS)] |= bitsOf(hash)
  }

  mayHave(hashes: Int32Array): boolean {
    return this.filter !== undefined && hasAll(this.filter, 0, LOST_WORDS, hashes)
  }
}
