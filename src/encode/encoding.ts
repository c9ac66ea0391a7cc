import type { Json, Source } from '../record/record.js'
import type { Describe } from './walk.js'

/** What encoding needs from a platform. */
export interface Encoding {
  source(): Source
  describe: Describe
  /** An object as text calls show it. */
  showInText: (value: Json, oneLine: boolean) => string
}
