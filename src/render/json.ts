/** JSON leaves DEL and the C1 controls raw, and terminals obey some of them. Escaped, the line means the same. */
export function terminalSafeJson(line: string): string {
  return line.replace(
    /[\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g,
    (found) => `\\u${found.charCodeAt(0).toString(16).padStart(4, '0')}`,
  )
}
