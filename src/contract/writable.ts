// biome-ignore-all lint/suspicious/noTsIgnore: the error only arises in a project without @types/node

// The directive is a doc comment so that it reaches the declarations. Without Node's types, the stream is left untyped.
/** @ts-ignore */
export type Writable = import('node:stream').Writable
