// `debugprint/transport` in a page. Transport modules need Node's streams, so only the renderers are here.
export { renderNdjson, renderPlain, renderPretty } from './contract/renderers.js'
