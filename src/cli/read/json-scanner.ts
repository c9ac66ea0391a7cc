/** The text has ended, and the value has not. */
export const UNFINISHED = -1
/** The text cannot be JSON. */
export const BROKEN = -2

const END_OF_PLAIN_STRING = /["\\\n]/g
const LITERAL_CHARACTERS = '0123456789+-.Etruefalsn'
/** Stands for the end of a string or a literal in `previous`. */
const VALUE = 'v'

/**
 * Finds where a JSON object, array or string ends, in text that may come in pieces.
 * It checks enough of the grammar to notice damage soon after it, and leaves the rest to `JSON.parse`.
 */
export class JsonScanner {
  /** After `BROKEN`: the position in the last piece at which that became clear. */
  brokenAt = 0
  private readonly openBrackets: string[] = []
  /** The last token outside a string. */
  private previous = ''
  private inString = false
  private afterBackslash = false

  /** The position after the value's end, or `UNFINISHED` or `BROKEN`. */
  scan(text: string, from = 0): number {
    for (let at = from; at < text.length; at++) {
      if (this.afterBackslash) {
        this.afterBackslash = false
        continue
      }
      if (this.inString) {
        END_OF_PLAIN_STRING.lastIndex = at
        if (!END_OF_PLAIN_STRING.test(text)) break
        at = END_OF_PLAIN_STRING.lastIndex - 1
      }
      if (!(this.inString ? this.takeInString(text[at]) : this.take(text[at]))) {
        this.brokenAt = at
        return BROKEN
      }
      if (this.openBrackets.length === 0 && this.previous === VALUE && !this.inString) return at + 1
    }
    return UNFINISHED
  }

  private takeInString(character: string): boolean {
    this.inString = character !== '"'
    this.afterBackslash = character === '\\'
    return character !== '\n'
  }

  /** Whether the character may come next. */
  private take(character: string): boolean {
    const { previous, openBrackets } = this
    switch (character) {
      case ' ':
      case '\t':
      case '\n':
        return true
      case '"':
        this.inString = true
        this.previous = VALUE
        return previous !== VALUE
      case '{':
      case '[': {
        const isAllowed = openBrackets.at(-1) === '{' ? previous === ':' : previous !== VALUE
        openBrackets.push(character)
        this.previous = character
        return isAllowed
      }
      case '}':
      case ']':
        this.previous = VALUE
        return openBrackets.pop() === (character === '}' ? '{' : '[')
      case ':':
      case ',':
        this.previous = character
        return previous === VALUE
      default:
        this.previous = VALUE
        return previous !== '{' && LITERAL_CHARACTERS.includes(character)
    }
  }
}

/** The parsed text, or nothing if it is not JSON. */
export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text)
  } catch {
    // A log holds any text, so a syntax error is an answer and no failure.
    return undefined
  }
}

/** Parsed JSON as text again, or nothing if it is nested too deeply for that. */
export function stringifyJson(json: unknown): string | undefined {
  try {
    return JSON.stringify(json)
  } catch {
    // `JSON.parse` takes any depth, but `JSON.stringify` runs out of stack.
    return undefined
  }
}
