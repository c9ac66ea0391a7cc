// Turns the list of the `redact` option into what the scanner looks for.
import { matches } from '../../record/patterns.js'
import type { Hides } from './names.js'

export interface Rules {
  hides: Hides
  /** A cheap test that every text with a secret passes. */
  isSuspect(text: string): boolean
  /** Finds the places that are worth a look. Its first group is set where it found a part of a name. */
  hint: RegExp
  /** Secrets that are known by their look. The first group is the text before the secret. */
  looks: RegExp[]
}

const COMMON = '@common'

/** How the names of `@common` end. */
const COMMON_ENDINGS =
  'pass(?:word|wd|phrase)(?:[_-]?(?:hash|confirm(?:ation)?))?|_pass|_pwd|secret(?:_key_base)?|token|authorization|cookies?|' +
  '(?:api|access|account|private|secret|signing|encryption)[_-]?key'
const COMMON_NAME = new RegExp(`(?:${COMMON_ENDINGS})$`, 'i')

const COMMON_LOOKS = [
  // Credentials are told from a sentence such as "Bearer tokens expire" by being no plain word.
  /(\b[Bb]earer +)(?![A-Za-z][a-z-]{0,18}\.?(?![\w.~+/-])|\w+=")[\w.~+/-]{6,}=*/g,
  /(\bBasic +)(?=\w{0,40}[a-z][A-Z\d])(?:[\w+/]{4})+(?:[\w+/]{2}[\w+/=]=)?(?![\w+/=])/g,
  /(^|[^\w-])eyJ[\w-]{8,}\.[\w-]*\.[\w.-]*/g,
  /(-----BEGIN [A-Z ]{0,20}PRIVATE KEY[A-Z ]{0,6}-----\s*).+?(?=\s?-----END|$)/gs,
  // AWS, GitHub, GitLab, npm, Slack, Stripe, Google, OpenAI and Anthropic.
  /()\b(?:A[KS]IA[A-Z\d]{16}\b|(?:gh[opsur]_|npm_)[A-Za-z\d]{36,}|(?:github_pat_|glpat-|xox[abeprs]-|[rs]k_(?:live|test)_|whsec_|AIza|sk-(?:proj|ant)-)[\w-]{16,})/g,
  // ODBC's password. As a name, it would hide the shell's working directory too.
  /(; ?pwd=)[^;\n]+/gi,
]
const COMMON_HINT =
  'earer |Basic |eyJ[a-z0]|-BEGIN|A[KS]IA|gh[opsur]_|npm_|b_pat_|glpat-|xox[a-s]-|k_live|k_test|hsec_|AIza|k-proj|k-ant|pwd='

/** `//user:password@`, but not `//host:80?to=a@b`. */
const URL_PASSWORD = /(\/\/[^\s/:]*:)(?!\d+[?#])[^\s/"]*(?=@)/g
/** The end of such a password, also where the `@` is percent-encoded. */
const URL_HINT = ':[^\\s/":]*@|%(?:25)*40'

/** An escaped letter, which may be part of a name. Encoders seldom write one. */
const ESCAPED_LETTER = '(?:%(?:25)*|\\\\u00)(?:[46][1-9a-f]|[57][\\da]|5f|2d)'

/** From this length on, a search for the words alone pays: it skips ahead, which the short hints prevent. */
const LONG_TEXT = 32

/** A name's last part. pino's users write paths, forms send `user[password]`, and commands take `--password`. */
const lastPart = (name: string): string => name.split(/^--|[.[\]"']/).findLast(Boolean) ?? name

/** `name` without the `.*` or `[*]` that asks for all that lies under it. */
const parentOf = (name: string): string => name.replace(/(?:\.\*|\[\*])+$/, '')

function namesIn(list: readonly (string | RegExp)[]): string[] {
  return list.flatMap((entry) => (typeof entry === 'string' ? entry.split(',') : [])).map((name) => name.trim())
}

/** The longest piece of a pattern that every name which fits it must hold, as the source of a RegExp. */
function hintFor(pattern: string): string {
  const piece = pattern.split('*').sort((a, b) => b.length - a.length)[0]
  return piece.replace(/[^\w-]/g, '\\$&')
}

export function rulesFor(list: readonly (string | RegExp)[]): Rules {
  const names = namesIn(list).filter(parentOf)
  const common = names.some((name) => name.toLowerCase() === COMMON)
  const ends = names.map((name) => lastPart(parentOf(name)))
  const under = ends.flatMap((end, at) => (parentOf(names[at]) === names[at] ? [] : [`${end}.*`, `${end}[*`]))
  const patterns = [...new Set([...names, ...ends, ...under].map((pattern) => pattern.toLowerCase()))]
  const fits = (name: string): boolean =>
    (common && COMMON_NAME.test(name)) || patterns.some((pattern) => matches(pattern, name))

  const pieces = ends.map(hintFor)
  if (common) pieces.push(COMMON_ENDINGS)
  // For a list of RegExps alone: this matches nothing.
  if (!pieces.length) pieces.push('[]')
  // The name `*` has no piece, so every word is worth a look.
  const nameHint = pieces.includes('') ? '[\\w\\x80-\\uffff]' : pieces.join('|')
  const lookHint = common ? `|${COMMON_HINT}` : ''
  const escapeHint = ends.some((end) => /[^\w*@-]/.test(end)) ? '[%\\\\]' : ESCAPED_LETTER
  const hasUrls = fits('password')
  const hint = new RegExp(`(${nameHint})${lookHint}|${escapeHint}${hasUrls ? `|${URL_HINT}` : ''}`, 'gi')
  const words = new RegExp(pieces.join('|') + lookHint, 'i')
  const isSuspect = (text: string): boolean => {
    const isPlain = text.length >= LONG_TEXT && !text.includes('%') && !text.includes('\\') && !text.includes('@')
    hint.lastIndex = 0
    return (isPlain ? words : hint).test(text)
  }
  const hides = (name: string): boolean =>
    words.test(name) && (fits(name.toLowerCase()) || fits(lastPart(name.toLowerCase())))
  return { hides, isSuspect, hint, looks: [...(common ? COMMON_LOOKS : []), ...(hasUrls ? [URL_PASSWORD] : [])] }
}

/** The notices for the names in `list` that will not mask what their author meant. */
export function problemsOf(list: readonly (string | RegExp)[] = []): string[] {
  return [...new Set(namesIn(list))].flatMap((name) => {
    const problem = problemOf(name)
    return problem ? `redact: "${name}" ${problem}` : []
  })
}

function problemOf(name: string): string | undefined {
  if (name[0] === '@' && name.toLowerCase() !== COMMON) return `is not a set of names; the only set is ${COMMON}`
  if (`@${name.toLowerCase()}` === COMMON) return `is taken as a name; the set of usual secrets is ${COMMON}`
  if (/^!|^-[^-]|^\/.+\/[a-z]*$|[\\^|?+(){};=]|.\$$/.test(name))
    return 'is taken literally: only * is special, and commas separate names'
  if (name && /\[\d+]$|^[.[\]"']*$/.test(parentOf(name))) return 'does not end in a name, so it cannot match'
  return undefined
}
