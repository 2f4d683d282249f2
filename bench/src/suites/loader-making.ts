import type { Code, Suite } from '../suite.js'

const lookUp = async (ids: readonly number[]): Promise<number[]> => [...ids]

/** Every loader is kept, so that the peak shows what one weighs, and the time includes moving it to the old heap. */
function making(load: () => Promise<() => object>): Code {
  return async ({ count }) => {
    const newLoader = await load()
    return async () => ({ loaders: Array.from({ length: count }, newLoader).length })
  }
}

export const suite: Suite = {
  title:
    "making loaders that are kept and never used, with the README's options beside DataLoader's defaults",
  work: { count: 200_000, unit: 'loaders' },
  contenders: {
    batchRequests: making(async () => {
      const { batchRequests } = await import('@batch/request')
      return () => batchRequests(lookUp, { cache: true, size: Infinity })
    }),
    DataLoader: making(async () => {
      const { default: DataLoader } = await import('dataloader')
      return () => new DataLoader(lookUp)
    }),
  },
  targets: [
    { of: 'batchRequests', to: 'DataLoader' },
    { of: 'batchRequests', to: 'DataLoader', measure: 'memory' },
  ],
}
