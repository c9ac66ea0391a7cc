/** Describes a property that becomes an ordinary one when it is first read or assigned. Many objects can share it. */
export function lazyProperty<Holder extends object>(
  name: string,
  compute: (holder: Holder) => unknown,
): PropertyDescriptor {
  function settle(holder: object, value: unknown): unknown {
    Reflect.defineProperty(holder, name, { value, writable: true, enumerable: true, configurable: true })
    return value
  }
  return {
    enumerable: true,
    configurable: true,
    get(this: Holder) {
      return settle(this, compute(this))
    },
    set(this: Holder, value: unknown) {
      settle(this, value)
    },
  }
}
