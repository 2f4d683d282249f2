import { redactor } from './redact.js'

/** The headers of a request, with the means to keep their secrets and the URL's out of errors. */
export interface Credentials {
  headers: Headers
  redact(text: string): string
}

/** Where requests go, and who they say that they are from. */
export class Address {
  /** It has no login, which `fetch` would refuse. That goes as a header. */
  readonly url: URL

  readonly #login: string | undefined

  constructor(url: string | URL) {
    this.url = toUrl(url)
    this.#login = loginOf(this.url)
    this.url.username = ''
    this.url.password = ''
  }

  credentials(given: RequestInit['headers']): Credentials {
    const headers = toHeaders(given)
    if (this.#login && !headers.has('authorization')) headers.set('authorization', this.#login)
    return { headers, redact: redactor(this.url, headers) }
  }
}

// The errors of `URL` and `Headers` quote what they were given, credentials and all, so these two have their own.
function toUrl(given: string | URL): URL {
  // On a web page, a path is enough.
  const page = /^\.{0,2}\//.test(`${given}`) ? globalThis.location?.href : undefined
  const url = URL.canParse(`${given}`, page) ? new URL(given, page) : undefined
  if (!url || !/^https?:$/.test(url.protocol)) throw new TypeError('url must be an http or https URL')
  return url
}

function toHeaders(given: HeadersInit | undefined): Headers {
  try {
    if (!given || Symbol.iterator in given) return new Headers(given ?? {})
    // `Headers` would send the word "undefined".
    return new Headers(Object.entries(given).filter(([, value]) => value !== undefined && value !== null))
  } catch {
    throw new TypeError('headers must be valid HTTP header names and values')
  }
}

function loginOf({ username, password }: URL): string | undefined {
  if (!username && !password) return undefined
  const toByte = (_: string, hex: string): string => String.fromCharCode(Number.parseInt(hex, 16))
  return `Basic ${btoa(`${username}:${password}`.replace(/%([\da-f]{2})/gi, toByte))}`
}
