import { configureStore, createSlice } from '@reduxjs/toolkit'
import { computed, reactive, ref } from '@vue/reactivity'
import { createDraft, produce } from 'immer'
import Immutable from 'immutable'
import { LRUCache } from 'lru-cache'
import { autorun, makeAutoObservable, observable } from 'mobx'
import { BehaviorSubject } from 'rxjs'
import { afterLogging, LOGIN } from './support.js'

const state = () => ({ ...LOGIN, cart: [{ item: 'teapot' }] })
const STATE_FACTS = ["'ada'", "'teapot'"]

class Store {
  session = state()
  constructor() {
    makeAutoObservable(this)
  }
}

function revokedDraft() {
  let escaped
  produce(state(), (draft) => {
    escaped = draft
  })
  return { escaped }
}

function observedStore() {
  const store = new Store()
  afterLogging(autorun(() => store.session.cart.length))
  return store
}

const reduxStore = () =>
  configureStore({ reducer: createSlice({ name: 'session', initialState: state(), reducers: {} }).reducer })

export default {
  'immutable map': { make: () => Immutable.fromJS(state()), facts: ['Map', 'List', ...STATE_FACTS] },
  'immutable set': { make: () => Immutable.Set(['tea', 'milk']), facts: ['Set', "'tea'", "'milk'"] },
  'immutable record': { make: () => Immutable.Record(LOGIN, 'Login')(), facts: ['Record', "user: 'ada'"] },
  'immutable endless range': { make: () => Immutable.Range(0, Infinity), facts: ['Range'] },
  'immer draft': { make: () => createDraft(state()), facts: STATE_FACTS },
  'immer revoked draft': { make: revokedDraft, facts: [/revoked/i] },
  'mobx object': { make: () => observable(state()), facts: STATE_FACTS },
  'mobx map': { make: () => observable.map(state()), facts: ['Map', ...STATE_FACTS] },
  'mobx store': { make: observedStore, facts: ['Store', ...STATE_FACTS] },
  'vue reactive': { make: () => reactive(state()), facts: STATE_FACTS },
  'vue reactive map': { make: () => reactive(new Map(Object.entries(state()))), facts: ['Map', ...STATE_FACTS] },
  'vue ref': { make: () => ref(state()), facts: ['RefImpl', ...STATE_FACTS] },
  'vue computed': {
    make() {
      const total = computed(() => 4711)
      // It has no value until it is read.
      return total.value && total
    },
    facts: ['ComputedRefImpl', '4711'],
  },
  'rxjs subject': {
    make() {
      const subject = new BehaviorSubject(state())
      subject.subscribe(() => {})
      return subject
    },
    facts: ['BehaviorSubject', ...STATE_FACTS],
  },
  'redux store': { make: reduxStore, facts: ['dispatch', 'getState'] },
  'redux state': { make: () => reduxStore().getState(), facts: STATE_FACTS },
  'lru-cache cache': { make: () => new LRUCache({ max: 5, ttl: 4711 }).set('a', 1), facts: ['LRUCache', '4711'] },
}
