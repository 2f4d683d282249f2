import { COMMAND_VARIABLES, EXIT_CODES, LAUNCH_VARIABLE, type Manual } from '@batch/cli/internal'

export const MANUAL: Manual = {
  examples: [
    [
      'tail -F app.log | batch-queue push logs --size 500 --every 1s',
      'Put batches of a log in the queue named logs.',
    ],
    ['batch-queue work logs -j 4 --rate 20/s -- ./load.sh', 'Work them off, on any number of machines.'],
    ['batch-queue retry logs', 'Enqueue the failed batches again.'],
  ],
  lists: {
    // A job does not hold the numbers of its lines.
    "Variables that a worker's command gets": COMMAND_VARIABLES.filter(
      ([name]) => name !== 'BATCH_FIRST_LINE',
    ),
    Environment: [['REDIS_URL', 'the server, unless --redis names one'], LAUNCH_VARIABLE],
    'Exit codes': EXIT_CODES.map(([code, meaning]) => [
      code,
      code === '1' ? 'an input, file or Redis error, or a line that cannot be sent' : meaning,
    ]),
  },
}
