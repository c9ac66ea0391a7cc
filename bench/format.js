export function number(value, digits = 0) {
  if (!Number.isFinite(value)) return '–'
  return value.toLocaleString('en', { minimumFractionDigits: digits, maximumFractionDigits: digits })
}

export const times = (ratio) => (Number.isFinite(ratio) ? `${number(ratio, ratio < 10 ? 2 : 1)}×` : '–')

/** A Markdown table whose first column is text and the rest figures. */
export function table([head, ...rows]) {
  const line = (cells) => `| ${cells.join(' | ')} |`
  return [line(head), line(head.map((_, at) => (at ? '--:' : '---'))), ...rows.map(line)].join('\n')
}
