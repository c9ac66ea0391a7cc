export { report } from './report.cjs'
