// The script of the page that `debugprint --format html` writes.
import { PART_TYPE } from '../payload.js'
import { App } from './app.js'
import { createLog } from './log.js'
import { unpackPart } from './unpack.js'

const parts = [...document.querySelectorAll(`script[type="${PART_TYPE}"]`)]
// If a part is damaged, the notice that the page starts with stays, and says what to do.
Promise.all(parts.map((part) => unpackPart(part.textContent))).then((lines) => new App(createLog(lines.flat())).start())
