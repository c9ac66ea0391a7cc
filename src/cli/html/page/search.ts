// What the text in the search box finds.

/** The ways in which a stretch of the search can stand on the page, where a string is shown with its escapes. */
function patternOf(typed: string): string {
  if (typed[0] === '\\') return `\\\\{1,${typed.length * 2}}`
  if (typed === '\t') return '(?:\\\\t| {4})'
  return typed === "'" || typed === '"' ? `\\\\?${typed}` : `\\${typed}`
}

/** Finds the text in any case. Space around it is ignored, since a copied id often has some. */
export function searchPattern(search: string): RegExp | undefined {
  const text = search.trim()
  return text ? new RegExp(text.replace(/\\+|[\t'"^$.*+?()[\]{}|]/g, patternOf), 'i') : undefined
}
