// Clients of cloud services, GraphQL and WebSockets. Each talks only to a server of its own on the loopback interface.
import http from 'node:http'
import { devNull } from 'node:os'
import { ApolloClient, gql, HttpLink, InMemoryCache } from '@apollo/client'
import { GetObjectCommand, HeadObjectCommand, S3Client } from '@aws-sdk/client-s3'
import { BlobServiceClient } from '@azure/storage-blob'
import { GraphQLClient } from 'graphql-request'
import { CloseEvent, ErrorEvent } from 'undici'
import { WebSocket, WebSocketServer } from 'ws'
import { afterLogging, failure, HEADERS, hangingUp, LOGIN, listen } from './support.js'

// The SDK is to look for no settings or credentials, on this machine or beyond it.
Object.assign(process.env, {
  AWS_CONFIG_FILE: devNull,
  AWS_SHARED_CREDENTIALS_FILE: devNull,
  AWS_EC2_METADATA_DISABLED: 'true',
})

function serving(status, type, body) {
  const server = http.createServer((request, response) => {
    response.writeHead(status, { 'content-type': type, etag: 'v17' })
    request.resume().on('end', () => response.end(body))
  })
  return listen(server)
}

const storage = (status) =>
  serving(status, 'application/xml', '<Error><Code>NoSuchKey</Code><Message>out of stock</Message></Error>')

async function s3(status) {
  const credentials = { accessKeyId: 'none', secretAccessKey: 'none' }
  const client = new S3Client({
    endpoint: await storage(status),
    region: 'eu-north-1',
    forcePathStyle: true,
    credentials,
  })
  afterLogging(() => client.destroy())
  return client
}

const OBJECT = { Bucket: 'shop', Key: 'teapot.png' }
const blob = async (status) =>
  new BlobServiceClient(`${await storage(status)}/account`).getContainerClient('shop').getBlobClient('teapot.png')

const QUERY = 'query Cart { cart { item } }'
const graph = (result) => serving(200, 'application/json', JSON.stringify(result))
const REFUSAL = { errors: [{ message: 'out of stock', path: ['cart'] }] }

async function apollo(result) {
  const link = new HttpLink({ uri: await graph(result), headers: HEADERS })
  const client = new ApolloClient({ link, cache: new InMemoryCache() })
  afterLogging(() => client.stop())
  return client
}

const eventOf = (url, type) => new Promise((resolve) => new WebSocket(url).addEventListener(type, resolve))

async function closedSocket() {
  const server = http.createServer()
  new WebSocketServer({ server }).on('connection', (socket) => socket.close(4711, 'out of stock'))
  return eventOf(await listen(server), 'close')
}

export default {
  'undici close event': {
    make: () => new CloseEvent('close', { code: 4711, reason: 'out of stock' }),
    facts: ['CloseEvent', 'code: 4711', "'out of stock'"],
  },
  'undici error event': {
    make: () => new ErrorEvent('error', { error: new RangeError('out of stock') }),
    facts: ['ErrorEvent', 'RangeError: out of stock'],
  },
  'ws close event': { make: closedSocket, facts: ['CloseEvent', 'code: 4711', "reason: 'out of stock'"] },
  'ws error event': { make: async () => eventOf(await hangingUp(), 'error'), facts: ['ErrorEvent', 'socket hang up'] },
  's3 client': { make: () => s3(200), facts: ['S3Client', 'forcePathStyle: true'] },
  's3 command': { make: () => new GetObjectCommand(OBJECT), facts: ['GetObjectCommand', "'teapot.png'"] },
  's3 response': {
    make: async () => (await s3(200)).send(new HeadObjectCommand(OBJECT)),
    facts: ['httpStatusCode: 200', "'v17'"],
  },
  's3 error': {
    make: () => failure(async () => (await s3(404)).send(new GetObjectCommand(OBJECT))),
    facts: ['NoSuchKey', 'out of stock', 'httpStatusCode: 404'],
  },
  'azure client': { make: () => blob(200), facts: ['BlobClient', 'teapot.png'] },
  'azure error': {
    make: () => failure(async () => (await blob(404)).download()),
    facts: ['RestError', 'out of stock', '404'],
  },
  'apollo client': { make: () => apollo({}), facts: ['ApolloClient', 'InMemoryCache'] },
  'apollo document': { make: () => gql(QUERY), facts: ["'Cart'", "'item'"] },
  'apollo result': {
    make: async () => (await apollo({ data: { cart: { item: 'teapot' } } })).query({ query: gql(QUERY) }),
    facts: ["'teapot'"],
  },
  'apollo error': {
    make: () => failure(async () => (await apollo(REFUSAL)).query({ query: gql(QUERY) })),
    facts: ['CombinedGraphQLErrors', 'out of stock'],
  },
  'graphql-request error': {
    make: () =>
      failure(async () => new GraphQLClient(await graph(REFUSAL), { headers: HEADERS }).request(QUERY, LOGIN)),
    facts: ['out of stock', 'status: 200', "'ada'"],
  },
}
