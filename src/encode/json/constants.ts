// The numbers that the writer's loops use.

export const NEWLINE = 0x0a
export const SPACE = 0x20
export const QUOTE = 0x22
export const COMMA = 0x2c
export const MINUS = 0x2d
export const POINT = 0x2e
export const ZERO = 0x30
export const COLON = 0x3a
export const OPEN_BRACKET = 0x5b
export const BACKSLASH = 0x5c
export const CLOSE_BRACKET = 0x5d
export const LETTER_E = 0x65
export const LETTER_N = 0x6e
export const OPEN_BRACE = 0x7b
export const CLOSE_BRACE = 0x7d
export const FIRST_BEYOND_ASCII = 0x80

/** Four letters each, as one little-endian number. */
export const TRUE = 0x65757274
export const FALS = 0x736c6166
export const NULL = 0x6c6c756e

/** Ready-made bytes are copied this many at a time, so that many more may be read and written. */
export const WORD = 8
/** The largest number whose thousandths fit in 31 bits, roughly. */
export const MAX_SHORT_DECIMAL = 2e6
/** Up to this length a loop over the characters beats a call into the runtime. */
export const SHORT_STRING = 48
/** Multiplying a byte by this puts it in all four places of a word. */
export const EACH_BYTE = 0x01010101
export const TOP_BITS = 0x80808080 | 0
/** The bytes that `\n`, `\"` and `\\` take more than their character. */
export const MAX_ESCAPE_GROWTH = 1
/** The most that one UTF-16 unit takes: an escape such as `\u001b`. */
export const MAX_UNIT_BYTES = 6

/** The writer's memory, which costs nothing as far as it is never written. A longer line is left to `JSON.stringify`. */
export const CAPACITY = 4 << 20
/** Behind this position nothing new is begun, which leaves room for any key, number and run of closing brackets. */
export const LAST_START = CAPACITY - 4096
/** Returned in place of a position when the line does not fit. It is beyond `LAST_START`, so no caller goes on. */
export const FULL = LAST_START + 1
