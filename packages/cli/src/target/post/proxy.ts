import { once, setMaxListeners } from 'node:events'
import type { Agent, AgentOptions } from 'node:http'
import type { Socket } from 'node:net'
import type { HttpProxyAgent } from 'http-proxy-agent'
import { usageError } from '../../process/exit.js'

export interface ProxyAgents {
  newAgent(options: AgentOptions): Agent
  /** Ends the connections that still wait for a tunnel. No agent knows of those, and they would keep the process alive. */
  close(): void
}

/** What makes the connections to `url` through `--proxy`. Undefined where `env` has no proxy for that URL. */
export async function proxyAgents(given: string, url: URL): Promise<ProxyAgents | undefined> {
  const named = given === 'env' ? (await import('proxy-from-env')).getProxyForUrl(url.href) : given
  if (!named) return undefined
  // No message holds it, since it may have a password.
  if (!/^https?:\/\//i.test(named) || !URL.canParse(named)) {
    const what = given === 'env' ? 'the proxy variable must hold' : '--proxy takes env, or'
    throw usageError(`${what} a valid URL that starts with http:// or https://`)
  }
  const ProxyAgent =
    url.protocol === 'https:'
      ? (await import('https-proxy-agent')).HttpsProxyAgent<string>
      : (await import('http-proxy-agent')).HttpProxyAgent<string>
  /** Node 24 hangs up on a socket that has bytes waiting when a request takes it, even those of a TLS handshake. */
  class HandshakeFirstAgent extends ProxyAgent {
    override async connect(...args: Parameters<HttpProxyAgent<string>['connect']>): Promise<Socket> {
      const socket = await super.connect(...args)
      if ('encrypted' in socket) await once(socket, 'secureConnect')
      return socket
    }
  }
  const closing = new AbortController()
  setMaxListeners(0, closing.signal)
  return {
    newAgent: options => new HandshakeFirstAgent(named, { ...options, signal: closing.signal }),
    close: () => closing.abort(),
  }
}

const NO_CONNECTION = /^(ECONNREFUSED|ETIMEDOUT|E(HOST|NET)UNREACH|ENOTFOUND|EAI_AGAIN)$/
const PROXY_VARIABLE = /^(https?|all)_proxy$/i

/** What the user can do about a failed request, where that concerns a proxy. */
export function adviseOnProxy(
  { status, code = '' }: { status?: number; code?: string },
  proxy: string | undefined,
): string {
  if (status === 407 && proxy) return ' (the proxy wants a login, as in --proxy http://user:password@host)'
  if (proxy || !NO_CONNECTION.test(code)) return ''
  const variable = Object.keys(process.env).find(name => PROXY_VARIABLE.test(name) && process.env[name])
  return variable ? ` (${variable} is set, but is heeded only with --proxy env)` : ''
}
