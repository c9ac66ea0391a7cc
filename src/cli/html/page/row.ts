// One entry of the list: a line when it is closed, and all that the record holds when it is open.
import { humanize } from '../../../render/duration.js'
import { escapeControls } from '../../../render/escape.js'
import { show } from '../../../render/value.js'
import { bodyOf, CONTEXT, type Field, fieldsOf, PROCESS, unplacedArgs } from './content.js'
import { button, type Child, element, inLaneColor } from './dom.js'
import { clockOf, dateOf, lengthOf } from './format.js'
import type { Bar, Entry, Log } from './log.js'
import { abridge, startOf } from './outline.js'
import { makeOpenable, Tree } from './tree.js'
import { recordOf } from './unpack.js'

/** What a row's buttons do. */
export interface RowActions {
  selectField(field: Field): void
  selectTime(from: number, to: number): void
}

const MAX_FIELD_LENGTH = 200
// A closed row has no room for more.
const MAX_CLOSED_FIELDS = 8

export function fieldLabel([name, text]: Field): Child[] {
  return [element('span', 'muted', `${name.replace(CONTEXT, '')} `), startOf(text, MAX_FIELD_LENGTH)]
}

export function describeBar({ name, from, to, last }: Bar): string {
  return `${name} ${last ? lengthOf(to - from) : '(never ended)'}`
}

/** Makes the rows of one log. */
export class Rows {
  private readonly spansDays: boolean

  constructor(
    private readonly log: Log,
    private readonly actions: RowActions,
  ) {
    this.spansDays = dateOf(log.from) !== dateOf(log.to)
  }

  /** `wanted` is the search in lower case. */
  create(entry: Entry, wanted: string, open: boolean): HTMLElement {
    const { time, lane } = entry
    const record = recordOf(entry)
    const row = element('div', 'row')
    row.classList.toggle('failed', entry.failed === true)
    row.classList.toggle('loss', entry.loss === true)
    row.classList.toggle('other', !record)
    const stamp = this.spansDays ? `${dateOf(time).slice(-'12-21'.length)} ${clockOf(time)}` : clockOf(time)
    const clock = element('time', 'muted', stamp)
    const name = escapeControls(entry.namespace ?? '')
    const namespace = inLaneColor(element('bdi', 'namespace', name), lane)
    namespace.title = name
    const diff = element('span', 'diff muted', record && `+${humanize(record.diff)}`.replace('+-', '-'))
    diff.title = 'Since the previous record of this logger'
    const draw = (open: boolean): void => {
      const tree = new Tree(wanted)
      const content = open ? this.opened(entry, tree) : this.closed(entry, tree)
      row.replaceChildren(clock, namespace, ...content, diff)
    }
    makeOpenable(row, draw, open)
    return row
  }

  private closed(entry: Entry, tree: Tree): HTMLElement[] {
    const line = bodyOf(entry, (value) => show(abridge(value), tree.outline))
    const fields = fieldsOf(entry).filter(([name]) => name !== PROCESS || this.log.severalSources)
    const buttons = fields.slice(0, MAX_CLOSED_FIELDS).map((field) => this.fieldButton(field))
    const body = element('div', tree.outline.opens(line) ? 'body' : 'body plain', tree.closed(line), ...badgesOf(entry))
    if (entry.bar && !entry.failed) inLaneColor(body, entry.lane)
    return [body, element('div', 'fields', ...buttons)]
  }

  private opened(entry: Entry, tree: Tree): HTMLElement[] {
    const { bar } = entry
    const caller = recordOf(entry)?.caller
    const line = bodyOf(entry, (value) => show(value, tree.outline))
    const args = unplacedArgs(entry).map((value) => tree.item(show(value, tree.outline)))
    const details = element(
      'div',
      'details',
      ...fieldsOf(entry).map((field) => this.fieldButton(field)),
      bar && button('action', '', () => this.selectBar(bar), 'Select the time of this span'),
      ...badgesOf(entry),
      caller && element('span', 'muted', escapeControls(caller)),
    )
    return [element('div', 'body', ...tree.opened(line), element('div', 'members', ...args), details)]
  }

  private selectBar({ from, to, last }: Bar): void {
    this.actions.selectTime(from, Math.max(to, last?.time ?? to))
  }

  private fieldButton(field: Field): HTMLElement {
    const title = `Show only records with this ${field[0].replace(CONTEXT, '')}`
    return button('field', title, () => this.actions.selectField(field), ...fieldLabel(field))
  }
}

function badgesOf(entry: Entry): Child[] {
  return [
    recordOf(entry)?.history === true && element('span', 'badge', 'history'),
    entry.bar && !entry.bar.last && element('span', 'badge loss', 'never ended'),
  ]
}
