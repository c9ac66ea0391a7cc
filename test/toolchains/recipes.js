// The tests take their recipes from the docs, so that the docs cannot go wrong unnoticed.
import { readFileSync } from 'node:fs'

function section(page, heading) {
  const text = readFileSync(`docs/${page}.md`, 'utf8')
    .split(/^#+ /m)
    .find((part) => part.startsWith(`${heading}\n`))
  if (!text) throw new Error(`docs/${page}.md has no heading "${heading}"`)
  return text
}

/** The code blocks under a heading. */
export const codeUnder = (page, heading) =>
  [...section(page, heading).matchAll(/^```\w+\n(.*?)^```/gms)].map(([, code]) => code)

/** The code in the second column of a table under a heading, in the row that starts with `name`. */
export const cellUnder = (page, heading, name) =>
  new RegExp(`^\\| ${name} \\| \`(.*)\` \\|$`, 'm').exec(section(page, heading))[1]
