import { execFileSync } from 'node:child_process'
import { ownVariables } from '../../target/command/environment.js'

/** Each argument and variable also takes a pointer. */
export const POINTER_BYTES = 8

/** Linux caps a single argument, its closing NUL included. */
export const LONGEST_ARGUMENT: number = process.platform === 'linux' ? 128 * 1024 - 1 : Infinity

/** Every supported system takes this much, so the real limit need not be looked up for less. */
const ASSURED = 128 * 1024
/** Linux never takes more, whatever `getconf` works out from the size of the stack. */
const CEILING = 6 * 1024 * 1024
/** For the variables that `batch` adds, and the paths of the program and its interpreter. */
const HEADROOM = 16 * 1024

function systemLimit(): number {
  try {
    const answer = execFileSync('getconf', ['ARG_MAX'], {
      stdio: ['ignore', 'pipe', 'ignore'],
      encoding: 'utf8',
    })
    return Math.min(Number(answer) || ASSURED, CEILING)
  } catch {
    return ASSURED
  }
}

/** The room that the system leaves for arguments, after the fixed ones and the environment. */
export class ArgumentSpace {
  readonly #taken: number
  #room: number | undefined

  constructor(fixed: readonly string[]) {
    const variables = ownVariables().map(([name, value]) => `${name}=${value}`)
    this.#taken = [...fixed, ...variables].reduce(
      (sum, text) => sum + Buffer.byteLength(text) + 1 + POINTER_BYTES,
      HEADROOM,
    )
  }

  get room(): number {
    this.#room ??= Math.max(systemLimit() - this.#taken, 0)
    return this.#room
  }

  fits(bytes: number): boolean {
    return this.#taken + bytes <= ASSURED || bytes <= this.room
  }
}
