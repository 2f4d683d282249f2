import { shareIdentity } from '@batch/core/internal'
import { copyHeaders } from './response.js'

/** These refuse the caller, the address, the headers or the moment, so half the batch would fare no better. */
const NOT_ABOUT_ITEMS = [
  401, 402, 403, 404, 405, 406, 407, 408, 410, 411, 414, 415, 417, 421, 425, 426, 428, 429, 431,
]

/** Whose fault a failure is. A 500 is unclear, since one item can crash a server's handler. */
export type Blame = 'items' | 'sink' | 'unclear'

interface StatusClass {
  blame: Blame
  retryable: boolean
  overloaded: boolean
  outage: boolean
}

/** What a status other than 2xx says about the request, and about sending it again. */
export function classifyStatus(status: number): StatusClass {
  const isAboutItems = status >= 400 && status < 500 && !NOT_ABOUT_ITEMS.includes(status)
  const blame = isAboutItems ? 'items' : status === 500 ? 'unclear' : 'sink'
  return {
    blame,
    retryable: [408, 425, 429].includes(status) || status >= 500,
    overloaded: status === 429 || status === 503,
    outage: blame === 'sink',
  }
}

/** Nobody asks for a wait of thirty years, so from here on a number is a Unix time. */
const EARLIEST_UNIX_TIME = 1e9

/** The server has answered with a status other than 2xx. */
export class HttpError extends Error {
  override readonly name = 'HttpError'
  /** 0 for a redirect in a browser, which hides the status. */
  readonly status: number
  /** The start of the response body, without the request's credentials. */
  readonly body: string
  /** The response's headers. They may hold cookies, so the property is not enumerable, and logs leave it out. */
  declare readonly headers: Headers
  /** True for 408, 425, 429 and 5xx. */
  readonly retryable: boolean
  /** Milliseconds, from a `Retry-After-Ms` or `Retry-After` header. */
  readonly retryAfter: number | undefined
  /** True for 413, so that the batch goes again in halves. */
  readonly tooLarge: boolean
  /** True for 429 and 503, so that settings which are `'auto'` back off. */
  readonly overloaded: boolean
  /** True where the server is at fault and no item is, so that `waitOut` waits: a redirect, 401, 404, 429, 503 and the like. */
  readonly outage: boolean
  /** False where no item can be to blame, which keeps `bisect` from halving the batch. */
  declare readonly bisect?: false

  constructor(request: string, response: { status: number; headers: Pick<Headers, 'get'> }, body: string) {
    const { status, headers } = response
    super(`${request} answered ${status || 'with a redirect'}${body && `: ${body}`}`)
    const { blame, retryable, overloaded, outage } = classifyStatus(status)
    this.status = status
    this.body = body
    Object.defineProperty(this, 'headers', {
      value: copyHeaders(headers),
      writable: true,
      configurable: true,
    })
    this.retryable = retryable
    this.retryAfter = retryable ? toDelay(headers) : undefined
    this.tooLarge = status === 413
    this.overloaded = overloaded
    this.outage = outage
    if (blame === 'sink') this.bisect = false
  }
}

shareIdentity(HttpError, 'HttpError')

const NUMBER = /^\d+(\.\d+)?$/

function toDelay(headers: Pick<Headers, 'get'>): number | undefined {
  const milliseconds = headers.get('retry-after-ms') ?? headers.get('x-ms-retry-after-ms') ?? ''
  if (NUMBER.test(milliseconds)) return Number(milliseconds)
  const header = headers.get('retry-after') ?? ''
  if (NUMBER.test(header)) {
    const number = Number(header)
    if (number < EARLIEST_UNIX_TIME) return number * 1000
    const isInSeconds = number < EARLIEST_UNIX_TIME * 1000
    return until(isInSeconds ? number * 1000 : number)
  }
  // An HTTP date is in GMT, though the oldest of its forms does not say so.
  const date = /^[a-z]{3}/i.test(header)
    ? Date.parse(header.endsWith('GMT') ? header : `${header} GMT`)
    : Number.NaN
  return Number.isNaN(date) ? undefined : until(date)
}

const until = (time: number): number => Math.max(time - Date.now(), 0)
