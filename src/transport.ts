import type { DebugRecord } from './record/record.js'
import type { RenderOptions } from './render/options.js'

export { checkTransport } from './contract/check.js'
export { defineTransport } from './contract/define.js'
export { renderNdjson, renderPlain, renderPretty } from './contract/renderers.js'
export type { DebugRecord, RenderOptions }
