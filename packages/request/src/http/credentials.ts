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
  readonly #redactor: typeof redactor

  constructor(url: string | URL, strictRedaction: boolean) {
    this.#redactor = strictRedaction ? strictRedactor : redactor
    this.url = toUrl(url)
    this.#login = loginOf(this.url)
    this.url.username = ''
    this.url.password = ''
  }

  credentials(given: RequestInit['headers']): Credentials {
    const headers = toHeaders(given)
    if (this.#login && !headers.has('authorization')) headers.set('authorization', this.#login)
    return { headers, redact: this.#redactor(this.url, headers) }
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

/** Headers that say how to talk, not who is talking. */
const HARMLESS = /^(accept(-.*)?|content-.*|user-agent)$/

/** Shorter values are too common in ordinary text to be blanked, unless they are known to be credentials. */
const SHORTEST_SECRET = 6

/** Blanks whatever a server may echo of a request's credentials: header values, the query, and the path. */
function redactor(url: URL, headers: Headers): (text: string) => string {
  const [scheme, token = ''] = headers.get('authorization')?.split(/ +/) ?? []
  const login = scheme?.toLowerCase() === 'basic' ? fromBase64(token) : ''
  const values = [...headers].filter(([name]) => !HARMLESS.test(name)).map(([, value]) => value)
  const suspects = [
    ...values,
    ...values.flatMap(value => value.split(/[ ;,="']+/)).filter(part => part !== scheme),
    ...url.searchParams.values(),
    ...url.search.split('&').map(pair => pair.slice(pair.indexOf('=') + 1)),
    // In a path, only what is unlike a word.
    ...url.pathname.split('/').filter(part => part.length >= 20 || (part.length >= 8 && /.[A-Z]/.test(part))),
  ]
  const secrets = [token, login, login.slice(login.indexOf(':') + 1)]
    .concat(suspects.filter(value => value.length >= SHORTEST_SECRET))
    .filter(Boolean)
    .flatMap(spellings)
    .sort((a, b) => b.length - a.length)
  return text => blank(text, secrets)
}

/** Also blanks the whole path, however plain, and header values that are the bytes of UTF-8 text. */
function strictRedactor(url: URL, headers: Headers): (text: string) => string {
  const redact = redactor(url, headers)
  const decoded = [...headers.values()].filter(value => /[\x80-\xff]/.test(value)).map(fromBytes)
  const path = url.pathname.replace(/[^\w]/g, '\\$&')
  // The path `/api` is no secret where it is part of `https://api.example.org`, `</api>` or `/apiary`.
  const paths = new RegExp(`(?<!:/|<)${path}(?!\\B\\w)(\\?[^\\s"'<\\]]*)?`, 'g')
  return text => {
    const pathless = url.pathname === '/' ? redact(text) : redact(text).replace(paths, '/***')
    return blank(pathless, decoded)
  }
}

function blank(text: string, secrets: string[]): string {
  return secrets.reduce((clean, secret) => clean.replaceAll(secret, '***'), text)
}

/** As it stands, and as JSON may escape it. */
function spellings(secret: string): string[] {
  const escaped = JSON.stringify(secret).slice(1, -1)
  return [...new Set([secret, escaped, escaped.replaceAll('/', '\\/')])]
}

/** Reads as UTF-8 a string that has one character for each byte. */
function fromBytes(bytes: string): string {
  return new TextDecoder().decode(Uint8Array.from(bytes, byte => byte.charCodeAt(0)))
}

function fromBase64(token: string): string {
  try {
    return fromBytes(atob(token))
  } catch {
    // A token that is not Base64 hides no login, and is blanked as it stands.
    return ''
  }
}
