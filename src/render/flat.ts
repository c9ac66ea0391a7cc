/**
 * The pieces as one string in one piece. `+` gives a tree that is walked anew in every line that it becomes part of,
 * so text that is kept for many lines is made with this.
 */
export function flat(...pieces: string[]): string {
  return pieces.join('')
}
