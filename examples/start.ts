// What `npm start` runs: the service, with its namespaces on unless DEBUG says otherwise.
process.env.DEBUG ??= 'shop:*'
await import('./service.js')

export {}
