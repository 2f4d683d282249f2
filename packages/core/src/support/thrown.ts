/** For Node streams, which take a falsy error to mean that all is well. */
export function toError(thrown: unknown): Error {
  return (thrown || new Error(`A callback threw ${thrown}`, { cause: thrown })) as Error
}

/** Marks an error as one that another attempt would only repeat. */
export const final = <E extends Error>(error: E): E => Object.assign(error, { retryable: false })

export const messageOf = (error: unknown): string => String(Object(error).message ?? error)
