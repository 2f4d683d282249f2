// Peers that ship no types. Each suite annotates what it uses of them.
declare module 'batch-request-stream'
declare module 'stream-batches'
declare module 'csv-batch'
declare module 'papaparse'
declare module '@ezs/core'
