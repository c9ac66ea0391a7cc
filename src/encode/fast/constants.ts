// The numbers that the hot loops use. esbuild writes a constant in place only if its file imports nothing; from any
// other file it stays a variable, which is loaded and checked at each use.

export const NEWLINE = 0x0a
export const PERCENT = 0x25
export const COMMA = 0x2c
export const MINUS = 0x2d
export const POINT = 0x2e
export const ZERO = 0x30
export const COLON = 0x3a
export const OPEN_BRACKET = 0x5b
export const CLOSE_BRACKET = 0x5d
export const LETTER_D = 0x64
export const LETTER_E = 0x65
export const LETTER_N = 0x6e
export const LETTER_S = 0x73
export const OPEN_BRACE = 0x7b
export const CLOSE_BRACE = 0x7d

/** Four letters each, as one little-endian number. */
export const TRUE = 0x65757274
export const FALS = 0x736c6166

// UTF-8 puts six bits in each byte after the first, whose top bits say how many there are.
export const LEAD_OF_TWO = 0xc0
export const LEAD_OF_THREE = 0xe0
export const FOLLOWER = 0x80
export const SIX_BITS = 0x3f

/** Ready-made bytes are copied this many at a time, so that many more may be read and written. */
export const WORD = 8
/** Up to this length a loop beats the calls into the runtime that longer strings are worth. */
export const SHORT_STRING = 96
/** The largest number whose thousandths fit in 31 bits, roughly. */
export const MAX_SHORT_DECIMAL = 2e6

/** The slots that one entry of a tape takes: a key, which is undefined in an array, and a value or a mark. */
export const ENTRY = 2
/** The most that an entry takes beside its key and its string: the tag of a date. */
export const MAX_ENTRY_BYTES = 64
/** Up to this many, searching a list of objects is quicker than keeping a Set of them. */
export const MAX_SEARCHED_OBJECTS = 128
/** Returned in place of a position by a function that leaves its work to the general encoder. */
export const GAVE_UP = -1
