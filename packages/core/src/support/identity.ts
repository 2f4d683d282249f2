/**
 * Makes `instanceof` true across copies of a class. A program that both imports and requires a package has two.
 * A subclass keeps the ordinary test.
 */
export function shareIdentity(type: abstract new (...args: never[]) => unknown, name: string): void {
  const brand = Symbol.for(`@batch ${name}`)
  Object.defineProperty(type.prototype, brand, { value: true })
  Object.defineProperty(type, Symbol.hasInstance, {
    value(this: typeof type, value: unknown): boolean {
      return this === type ? brand in Object(value) : Function[Symbol.hasInstance].call(this, value)
    },
  })
}
