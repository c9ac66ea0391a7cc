// A record's fields, as buttons that select the records with the same value.
import { CONTEXT, type Field } from './content.js'
import { button, type Child, element } from './dom.js'
import { startOf } from './outline.js'

/** A longer value is cut on its button, and an open row shows it whole. */
export const MAX_FIELD_LENGTH = 80
// A value of up to this length stays whole where room is short. Of a longer one, the start tells ids apart.
const SHORT_VALUE_LENGTH = 12
const START_LENGTH = 8
// The padding of a button and the gap behind it.
const FRAME_COLUMNS = 2

export const nameOf = ([name]: Field): string => name.replace(CONTEXT, '')

const cut = (text: string, length: number): string => (text.length > length ? `${startOf(text, length)}…` : text)

export const shortValueOf = ([, text]: Field): string =>
  text.length > SHORT_VALUE_LENGTH ? cut(text, START_LENGTH) : text || "''"

export function fieldLabel(field: Field, value = cut(field[1], MAX_FIELD_LENGTH)): Child[] {
  return [element('bdi', 'muted', cut(nameOf(field), MAX_FIELD_LENGTH)), ' ', element('bdi', '', value)]
}

export function fieldButton(field: Field, select: (field: Field) => void, label = fieldLabel(field)): HTMLElement {
  const whole = `${nameOf(field)} ${cut(field[1], MAX_FIELD_LENGTH)}`
  const made = button('field', `Show only records with ${whole}`, () => select(field), ...label)
  made.ariaLabel = whole
  return made
}

/** As many fields as fit in `columns`, and a count of the rest. The first is always there, if only by its value. */
export function fittedFields(fields: Field[], columns: number, select: (field: Field) => void): HTMLElement[] {
  const fitted = (form: (field: Field) => Child[]): HTMLElement[] => {
    const buttons: HTMLElement[] = []
    let left = columns
    for (const field of fields) {
      const made = fieldButton(field, select, form(field))
      left -= made.textContent.length + FRAME_COLUMNS
      if (left < 0) break
      buttons.push(made)
    }
    return buttons
  }
  if (fields.length === 0) return []
  let buttons = fitted((field) => fieldLabel(field))
  if (buttons.length < fields.length) buttons = fitted((field) => fieldLabel(field, shortValueOf(field)))
  if (buttons.length === 0) buttons = [fieldButton(fields[0], select, [shortValueOf(fields[0])])]
  const rest = fields.length - buttons.length
  if (rest === 0) return buttons
  const count = element('span', 'badge', `+${rest}`)
  count.title = 'Open the record to see all its fields'
  return [...buttons, count]
}
