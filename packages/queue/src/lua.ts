// Steps that must check and act at once, for which BullMQ has no command. They follow its layout of keys.
//
// An id alone does not name a job: a Redis that has lost its data gives the same ids out again, and ioredis sends it
// the commands that were meant for the old ones. So each script first makes sure of whose job it has.

const script = (body: string): string => `local prefix, id = ARGV[1], ARGV[2]\nlocal job = KEYS[1]${body}`

/** Takes the job's name. Gives its state, with the data and the reason for a failure once it has ended. */
export const READ_STATE: string = script(`
if redis.call('HGET', job, 'name') ~= ARGV[3] then return {'gone'} end
for _, state in ipairs({'completed', 'failed'}) do
  if redis.call('ZSCORE', prefix .. state, id) then
    return {state, unpack(redis.call('HMGET', job, 'data', 'failedReason'))}
  end
end
return {'pending'}`)

/** Takes the job's name. */
export const REMOVE_COMPLETED: string = script(`
if redis.call('HGET', job, 'name') == ARGV[3] and redis.call('ZREM', prefix .. 'completed', id) == 1 then
  redis.call('DEL', job)
end`)

/**
 * Takes the job's name, its time (as earlier releases gave all jobs one name), how often it has been started, and the
 * new data. Gives 0 if it is another job, or if another worker has started it since.
 */
export const SAVE_DATA: string = script(`
local name, time, starts = unpack(redis.call('HMGET', job, 'name', 'timestamp', 'ats'))
if name ~= ARGV[3] or time ~= ARGV[4] or starts ~= ARGV[5] then return 0 end
redis.call('HSET', job, 'data', ARGV[6])
return 1`)

/** By the clock of Redis, which all machines share. */
const NOW = `
local time = redis.call('TIME')
local now = time[1] * 1000 + math.floor(time[2] / 1000)`

/** Takes a claimant. Goes on only with a failed job on which nobody else has a claim. */
const IF_FREE = `${NOW}
if not redis.call('ZSCORE', prefix .. 'failed', id) then return {'gone'} end
local claimant, expiry = unpack(redis.call('HMGET', job, 'claimant', 'claimExpiry'))
if claimant and claimant ~= ARGV[3] and tonumber(expiry) > now then return {'held', expiry} end`

const IF_CLAIMED = `
if redis.call('HGET', job, 'claimant') ~= ARGV[3] then return end`

const REMOVE_FAILED = `
redis.call('ZREM', prefix .. 'failed', id)
redis.call('DEL', job)`

/** Takes a claimant, and the name and options of the new job that replaces the failed one. */
export const REQUEUE: string = script(`${IF_FREE}
local new = string.format('%d', redis.call('INCR', prefix .. 'id'))
redis.call('HSET', prefix .. new, 'name', ARGV[4], 'opts', ARGV[5], 'data', redis.call('HGET', job, 'data') or '{}',
  'timestamp', now, 'delay', 0, 'priority', 0)
redis.call('LPUSH', prefix .. 'wait', new)
redis.call('ZADD', prefix .. 'marker', 0, '0')${REMOVE_FAILED}
return {'taken'}`)

/** Takes a claimant, and the claim's milliseconds. Gives the data and the reason for the failure. */
export const CLAIM: string = script(`${IF_FREE}
redis.call('HSET', job, 'claimant', ARGV[3], 'claimExpiry', now + ARGV[4])
return {'taken', unpack(redis.call('HMGET', job, 'data', 'failedReason'))}`)

/** Takes a claimant, and the milliseconds from now for which its claim is to hold. */
export const SET_CLAIM: string = script(`${IF_CLAIMED}${NOW}
redis.call('HSET', job, 'claimExpiry', now + ARGV[4])`)

/** Takes a claimant. */
export const REMOVE_CLAIMED: string = script(`${IF_CLAIMED}
if redis.call('ZSCORE', prefix .. 'failed', id) then${REMOVE_FAILED}
end`)
