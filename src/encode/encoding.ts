import type { Limits } from '../record/limits.js'
import type { Json, Source } from '../record/record.js'
import type { Encoder } from './encoder.js'

/** Makes the encoder for one record. */
export type Describe = (limits: Limits) => Encoder

/** What encoding needs from a platform. */
export interface Encoding {
  source(): Source
  describe: Describe
  /** An object as text calls show it. */
  showInText: (value: Json, oneLine: boolean) => string
}
