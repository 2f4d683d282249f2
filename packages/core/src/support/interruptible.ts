/** A generator holds `return` and `throw` back for as long as it waits. This has them call `wake` first. */
export const interruptible = <G extends AsyncGenerator>(generator: G, wake: () => void): G => {
  for (const name of ['return', 'throw'] as const) {
    const leave = generator[name]
    generator[name] = value => {
      wake()
      return leave.call(generator, value)
    }
  }
  return generator
}
