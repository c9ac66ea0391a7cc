// The top of the page: what the log is, the search box, and the filters that are set.
import { escapeControls } from '../../../render/escape.js'
import { button, element } from './dom.js'
import { fieldLabel } from './fields.js'
import { clockOf, countOf, dateOf, digitsOf, lengthOf } from './format.js'
import { type Entry, isNamespace, type Log } from './log.js'
import type { View } from './view.js'

const KEYS = [
  ['/', 'Search'],
  ['↑ ↓', 'Previous and next record, line of a value, span or namespace'],
  ['→ ← Enter', 'Open and close'],
  ['PgUp PgDn Home End', 'Move further'],
  ['Tab', "On to the current record's context fields"],
  ['s', 'Go to the slowest spans; Enter shows the request of one'],
  ['e E', 'Next and previous error'],
  ['[ ]', 'Start and end the time range at the current record'],
  ['+ -', 'Zoom in and out'],
  ['← →', 'On the timeline: move the time range'],
  ['Space Enter', 'On a namespace: switch it, and show it alone'],
  ['Esc', 'Remove a filter, or leave the request'],
]

function createHelp(): HTMLDialogElement {
  const rows = KEYS.flatMap(([keys, meaning]) => [
    element('dt', '', ...keys.split(' ').map((key) => element('kbd', '', key))),
    element('dd', '', meaning),
  ])
  const mouse = 'Drag across the timeline to select a time. Click one of the slowest spans to see its request alone.'
  const help = element('dialog', '', element('dl', '', ...rows), element('p', 'muted', mouse))
  help.ariaLabel = 'Keys'
  help.onclick = () => help.close()
  // While it is open, Escape is the dialog's own.
  help.onkeydown = (event) => event.stopPropagation()
  return help
}

const countRecords = (entries: Entry[]): number =>
  entries.reduce((count, entry) => (entry.namespace === undefined ? count : count + 1), 0)

/** `3 of 62 records, 5 other lines` */
function countsOf(shown: Entry[], all: Entry[]): string {
  const share = (part: number, whole: number, noun: string): string =>
    (part < whole ? `${digitsOf(part)} of ` : '') + countOf(whole, noun)
  const [records, allRecords] = [countRecords(shown), countRecords(all)]
  const others =
    shown.length > records ? `, ${share(shown.length - records, all.length - allRecords, 'other line')}` : ''
  return share(records, allRecords, 'record') + others
}

export class Toolbar {
  readonly root: HTMLElement
  readonly search = element('input', '')
  readonly help = createHelp()
  private readonly errors: HTMLButtonElement
  private readonly filters = element('div', 'filters')
  private readonly count = element('output', 'muted')

  constructor(
    private readonly log: Log,
    private readonly change: (changes: Partial<View>) => void,
  ) {
    const { search, help } = this
    Object.assign(search, { type: 'search', placeholder: 'Search  /', ariaLabel: 'Search', spellcheck: false })
    search.oninput = () => change({ search: search.value })
    const errorCount = log.entries.filter((entry) => entry.failed).length
    const toggleErrors = (): void => change({ errorsOnly: this.errors.ariaPressed !== 'true' })
    this.errors = button('errors', 'Show errors alone', toggleErrors, countOf(errorCount, 'error'))
    this.errors.hidden = errorCount === 0
    const date = log.lanes.some(isNamespace) && element('span', 'muted', `${dateOf(log.from)} UTC`)
    const keys = button('', 'Show the keys (?)', () => help.showModal(), 'Keys')
    const title = element('h1', '', document.title)
    this.root = element('header', '', title, date, search, this.errors, this.filters, this.count, keys, help)
  }

  startSearch(): void {
    this.search.focus()
    this.search.select()
  }

  show({ search, errorsOnly, fields, range }: View, shown: Entry[]): void {
    if (this.search.value !== search) this.search.value = search
    this.errors.ariaPressed = `${errorsOnly}`
    this.errors.hidden &&= !errorsOnly
    this.count.value = countsOf(shown, this.log.entries)
    const filters = fields.map((field) => {
      const remove = (): void => this.change({ fields: fields.filter((other) => other !== field) })
      return button('filter', 'Remove this filter', remove, ...fieldLabel([field[0], escapeControls(field[1])]))
    })
    if (range) {
      const length = element('span', 'muted', ` +${lengthOf(range.to + 1 - range.from)}`)
      const remove = (): void => this.change({ range: undefined })
      filters.push(button('filter', 'Show the whole time', remove, clockOf(range.from), length))
    }
    this.filters.replaceChildren(...filters)
  }
}
