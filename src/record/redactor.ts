/** Knows the secrets. One is made for each list in the `redact` option. */
export interface Redactor {
  /** Whether the value under this name is a secret. */
  hides(name: string): boolean
  /** `text` without the secrets in it: the same string if it has none. */
  mask(text: string): string
  /**
   * As `mask`, for a text of which at most `length` UTF-16 units will be shown. The work is bounded by that length.
   * `text` is the masked start, and shows no part of a secret. `more` counts the units behind it that were not read.
   */
  maskStart(text: string, length: number): { text: string; more: number }
}
