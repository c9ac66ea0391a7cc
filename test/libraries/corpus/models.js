// State machines, 3D and numeric objects, queues and test doubles.
import Bottleneck from 'bottleneck'
import { complex, fraction, matrix, parse, unit } from 'mathjs'
import ndarray from 'ndarray'
import PQueue from 'p-queue'
import sinon from 'sinon'
import { Box3, BoxGeometry, Color, Mesh, MeshBasicMaterial, Quaternion, Scene, Vector3 } from 'three'
import { createActor, createMachine } from 'xstate'
import { afterLogging, LOGIN } from './support.js'

const checkout = () =>
  createMachine({
    id: 'checkout',
    initial: 'cart',
    context: { ...LOGIN, item: 'teapot' },
    states: { cart: { on: { PAY: 'paying' } }, paying: { on: { DONE: 'paid' } }, paid: { type: 'final' } },
  })

function payingActor() {
  const actor = createActor(checkout()).start()
  actor.send({ type: 'PAY' })
  afterLogging(() => actor.stop())
  return actor
}

function crate() {
  const mesh = new Mesh(new BoxGeometry(), new MeshBasicMaterial())
  mesh.name = 'crate'
  mesh.position.set(4711, 2, 3)
  return mesh
}

function pausedQueue() {
  const queue = new PQueue({ concurrency: 4711, autoStart: false })
  queue.add(() => {})
  return queue
}

function calledSpy() {
  const spy = sinon.spy().named('charge')
  spy(LOGIN, 4711)
  return spy
}

export default {
  'xstate machine': { make: checkout, facts: ['checkout', 'paying'] },
  'xstate actor': { make: payingActor, facts: ['Actor', 'toJSON leaves out'], ownFacts: ["value: 'paying'"] },
  'xstate snapshot': { make: () => payingActor().getSnapshot(), facts: ["value: 'paying'", "'teapot'"] },
  'three vector': { make: () => new Vector3(1, 4711, 3), facts: ['Vector3', 'y: 4711'] },
  'three quaternion': { make: () => new Quaternion(0, 0.6, 0, 0.8), facts: ['Quaternion', '0.6'] },
  'three colour': { make: () => new Color(1, 0, 0), facts: ['Color'], ownFacts: ['r: 1'] },
  'three box': { make: () => new Box3().setFromObject(crate()), facts: ['Box3', '4710.5'] },
  'three mesh': { make: crate, facts: ['Mesh', "'crate'"], ownFacts: ['x: 4711'] },
  'three scene': { make: () => new Scene().add(crate()), facts: ['Scene', "'crate'"] },
  'mathjs matrix': { make: () => matrix([[1, 4711]]), facts: ['Matrix', '4711'] },
  'mathjs numbers': {
    make: () => [complex(2, 4711), fraction(1, 3), unit(5, 'cm')],
    facts: ['4711', 'Fraction', 'cm'],
  },
  'mathjs expression': { make: () => parse('price * 4711'), facts: ['OperatorNode', "'price'", '4711'] },
  'ndarray view': { make: () => ndarray(new Float64Array([1, 2, 3, 4711]), [2, 2]), facts: ['shape', '4711'] },
  'p-queue queue': { make: pausedQueue, facts: ['PQueue'] },
  'bottleneck limiter': { make: () => new Bottleneck({ maxConcurrent: 4711 }), facts: ['Bottleneck', '4711'] },
  'sinon spy': { make: calledSpy, facts: ['Function'] },
  'sinon call': { make: () => calledSpy().firstCall, facts: ["'ada'", '4711'] },
  'sinon stubbed object': { make: () => sinon.stub({ total: 4711, pay() {} }), facts: ['total: 4711', 'pay'] },
}
