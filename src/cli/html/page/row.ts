// One entry of the list: a line when it is closed, and all that the record holds when it is open.
import { showDiff } from '../../../render/duration.js'
import { escapeControls } from '../../../render/escape.js'
import { show, showKey } from '../../../render/value.js'
import { LEVELS, levelName } from '../../levels.js'
import {
  bodyOf,
  contextFieldsOf,
  type Field,
  fieldsOf,
  isSameField,
  levelOf,
  PROCESS,
  previewOf,
  unplacedArgs,
} from './content.js'
import { button, type Child, element, inLaneColor } from './dom.js'
import { fieldButton, fittedFields, MAX_FIELD_LENGTH } from './fields.js'
import { clockOf, dateOf, digitsOf } from './format.js'
import type { Entry, Log } from './log.js'
import type { Request } from './request.js'
import type { Bar } from './spans.js'
import { makeOpenable, Tree } from './tree.js'
import { recordOf } from './unpack.js'

/** What a row's buttons do. */
export interface RowActions {
  selectField(field: Field): void
  selectTime(from: number, to: number): void
  showRequest(span: Bar): void
}

/** What a row depends on besides its entry. */
export interface RowSetting {
  wanted: RegExp | undefined
  request: Request | undefined
  /** How many characters fit across the list. */
  columns: number
}

/** The widest that the namespaces get. */
export const MAX_NAME_COLUMNS = 26
// What the time, the level, the difference and the gaps between them take of a row.
const FRAME_COLUMNS = 42
// Fields get what the message leaves, and no more than this share of the row.
const MAX_FIELDS_SHARE = 0.45
const MAX_INDENT = 12

/** Makes the rows of one log. */
export class Rows {
  readonly nameColumns: number
  private readonly spansDays: boolean
  private readonly hasLevels: boolean

  constructor(
    private readonly log: Log,
    private readonly actions: RowActions,
  ) {
    this.nameColumns = log.lanes.reduce((most, { name }) => Math.max(most, name.length), 0)
    this.spansDays = dateOf(log.from) !== dateOf(log.to)
    this.hasLevels = log.entries.some((entry) => entry.foreign === 'json')
  }

  create(entry: Entry, setting: RowSetting, open: boolean): HTMLElement {
    const { time, lane } = entry
    const row = element('div', 'row')
    row.classList.toggle('failed', entry.failed === true)
    row.classList.toggle('loss', entry.loss === true)
    row.classList.toggle('other', entry.namespace === undefined)
    const depth = setting.request?.depths.get(entry)
    if (depth) row.style.setProperty('--depth', `${Math.min(depth, MAX_INDENT)}`)
    const stamp = this.spansDays ? `${dateOf(time).slice(-'12-21'.length)} ${clockOf(time)}` : clockOf(time)
    const name = escapeControls(entry.namespace ?? '')
    const namespace = inLaneColor(element('span', 'namespace', name), lane)
    namespace.title = name
    const front = [element('time', 'muted', stamp), namespace, ...(this.hasLevels ? [levelLabel(entry)] : [])]
    const diff = diffLabel(entry, setting.request)
    const draw = (open: boolean): void => {
      const tree = new Tree(setting.wanted)
      const content = open ? this.opened(entry, tree) : this.closed(entry, tree, setting)
      row.replaceChildren(...front, ...content, diff)
    }
    makeOpenable(row, draw, open)
    return row
  }

  private closed(entry: Entry, tree: Tree, { request, columns }: RowSetting): HTMLElement[] {
    const line = previewOf(entry, tree.outline)
    const body = element('div', tree.outline.opens(line) ? 'body' : 'body plain', tree.closed(line), ...badgesOf(entry))
    if (entry.bar && !entry.failed) inLaneColor(body, entry.lane)
    // Within a request, its id would be the same on every row.
    const fields = fieldsOf(entry).filter((field) =>
      field[0] === PROCESS ? this.log.severalSources : !(request?.id && isSameField(field, request.id)),
    )
    const left = columns - FRAME_COLUMNS - Math.min(this.nameColumns, MAX_NAME_COLUMNS) - body.textContent.length
    const room = Math.min(left, columns * MAX_FIELDS_SHARE)
    return [body, element('div', 'fields', ...fittedFields(fields, room, this.actions.selectField))]
  }

  private opened(entry: Entry, tree: Tree): HTMLElement[] {
    const { bar } = entry
    const { caller, span_id } = recordOf(entry) ?? {}
    const line = bodyOf(entry, (value) => show(value, tree.outline))
    const args = unplacedArgs(entry).map((value) => tree.item(show(value, tree.outline)))
    const members = [...args, ...longFieldsOf(entry, tree)]
    const details = element(
      'div',
      'details',
      ...fieldsOf(entry).map((field) => fieldButton(field, this.actions.selectField)),
      bar && button('action', '', () => this.actions.showRequest(bar), 'Show its request'),
      bar && button('action', '', () => this.selectBar(bar), 'Select the time of this span'),
      ...badgesOf(entry),
      typeof span_id === 'string' && element('span', 'muted', `span_id ${escapeControls(span_id)}`),
      caller && element('span', 'muted', escapeControls(caller)),
    )
    const group = members.length > 0 && Object.assign(element('div', 'members', ...members), { role: 'group' })
    return [element('div', 'body', ...tree.opened(line), group, details)]
  }

  private selectBar({ from, to, last }: Bar): void {
    this.actions.selectTime(from, Math.max(to, last?.time ?? to))
  }
}

/** The fields that are too long for their buttons, as values. */
function longFieldsOf(entry: Entry, tree: Tree): HTMLElement[] {
  const fields = contextFieldsOf(entry)
  return Object.entries(recordOf(entry)?.context ?? {}).flatMap(([key, value], at) => {
    if (!fields[at].some((text) => text.length > MAX_FIELD_LENGTH)) return []
    const line = `${showKey(key)}: ${show(value, tree.outline)}`
    return tree.item(line, typeof value === 'string' || tree.finds(line))
  })
}

function levelLabel(entry: Entry): HTMLElement {
  const level = levelOf(entry)
  if (level === undefined) return element('span', 'level')
  const tone = level >= LEVELS.error ? 'error' : level >= LEVELS.warn ? 'warning' : 'muted'
  return element('span', `level ${tone}`, levelName(level))
}

/** Among concurrent requests a logger's previous record is often another one's, so a request counts from its start. */
function diffLabel(entry: Entry, request: Request | undefined): HTMLElement {
  const label = element('span', 'diff muted')
  const diff = recordOf(entry)?.diff
  if (request) {
    const [first] = request.depths.keys()
    return Object.assign(label, {
      textContent: `+${digitsOf(entry.time - first.time)}ms`,
      title: 'Since the request began',
    })
  }
  // Where another logger's line has no difference, it is 0.
  if (diff === undefined || (entry.foreign && diff === 0)) return label
  return Object.assign(label, { textContent: showDiff(diff), title: 'Since the previous record of this logger' })
}

function badgesOf(entry: Entry): Child[] {
  return [
    entry.history && element('span', 'badge', 'history'),
    entry.bar && !entry.bar.last && element('span', 'badge loss', 'never ended'),
  ]
}
