// The numbers that only the loops of text lines use. Like constants.ts, this file imports nothing, so that the build
// writes them in place.

/** Longer lines are left to the runtime's string routines, which beat a loop there. */
export const MAX_LINE = 8192
/** The same holds for a long string within a line. */
export const MAX_TEXT = 1000
/**
 * The position after something that cannot be written here. A write beyond a buffer's end is ignored and positions
 * only grow, so callers need not test each step: any position above `MAX_LINE` means that the line has failed.
 */
export const FAILED = 8193

export const SPACE = 0x20
export const APOSTROPHE = 0x27
export const NINE = 0x39
export const BACKSLASH = 0x5c
export const UNDERSCORE = 0x5f
export const LETTER_A = 0x61
export const LETTER_M = 0x6d
export const LETTER_Z = 0x7a
export const TILDE = 0x7e
/** Setting this bit makes an ASCII letter small. */
export const SMALL_BIT = 0x20
// From the no-break space to the last character of two bytes, none is escaped and each counts as one column.
export const FIRST_NON_ASCII = 0xa0
export const LAST_TWO_BYTE = 0x7ff
/** UTF-8 has this many bits of a character in each byte after the first. */
export const FOLLOWER_BITS = 6
/** The bytes of a 32-bit number. */
export const INT_BYTES = 4
