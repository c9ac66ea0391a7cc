export * from './browser/main.js'
export { default } from './browser/main.js'
