// V8 wants 40 KB of free stack to compile a function, and each argument takes 8 bytes.
const ARGUMENTS = 8192

let filler: unknown[] | undefined

/**
 * Throws a RangeError if the stack is nearly full. Set-up calls this before it starts: in its middle, an overflow would
 * pass for a variable that is unset or a file that cannot be opened, and that verdict would be kept.
 */
export function requireStackRoom(): void {
  filler ??= new Array(ARGUMENTS)
  Reflect.apply(Boolean, undefined, filler)
}
