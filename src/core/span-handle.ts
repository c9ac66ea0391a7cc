/** `Symbol.dispose` as a method, in a project whose types know that symbol. */
type Disposal = SymbolConstructor extends { readonly dispose: infer Key extends symbol }
  ? { readonly [_ in Key]: () => void }
  : unknown

/** A span without a body. `using` ends it at the end of the block. */
export type SpanHandle = Disposal & {
  /** Logs the span's last record, once. A truthy `error` marks it as failed, as in a Node callback. */
  readonly end: (error?: unknown) => void
}

export function createSpanHandle(end: SpanHandle['end']): SpanHandle {
  // Where the runtime lacks the symbol, esbuild and Babel compile `using` to this one.
  return { end, [Symbol.dispose ?? Symbol.for('Symbol.dispose')]: end } as SpanHandle
}

/** What every span without a body returns while its logger is off. */
export const IDLE_SPAN: SpanHandle = /* @__PURE__ */ createSpanHandle(() => {})

/** Throws a `TypeError` for `span(body)`, whose work would never run, and for `span(caption, promise)`. */
export function checkBodilessSpan(caption: unknown, body: unknown): void {
  if (body === undefined && typeof caption !== 'function') return
  throw new TypeError("debugprint: a span takes a caption and then a function, as in span('load', () => load())")
}
