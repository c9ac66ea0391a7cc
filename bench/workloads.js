export { request, WORKLOADS } from './workloads.cjs'
