/** The proxy and mirror settings that the environment has for downloading Electron. */
import { notice } from '../terminal';

const PROXIES = ['https_proxy', 'HTTPS_PROXY', 'http_proxy', 'HTTP_PROXY'];
const SETTINGS = [...PROXIES, 'no_proxy', 'NO_PROXY', 'ELECTRON_MIRROR', 'NODE_EXTRA_CA_CERTS'];

/** Differs once the user has changed something that may let a failed download succeed. */
export function networkSettings(): string {
  return JSON.stringify(SETTINGS.map((name) => process.env[name]));
}

/**
 * `@electron/get` uses a proxy only when told to. If it cannot parse one proxy address, it silently uses no proxy at
 * all.
 */
export function proxyEnvironment(): NodeJS.ProcessEnv {
  const named = PROXIES.filter((name) => process.env[name]);
  for (const name of named.filter((one) => !proxyIn(one))) {
    notice(`${name} is not used, since it is not the address of an HTTP proxy, such as http://proxy.example:8080.`);
  }
  const proxies = Object.fromEntries(named.map((name) => [name, proxyIn(name)?.href]));
  return named.some(proxyIn) ? { ...proxies, ELECTRON_GET_USE_PROXY: '1' } : proxies;
}

/** What to try after a download failed with this cause. */
export function adviceFor(cause: string): string {
  const mirror = 'ELECTRON_MIRROR to a mirror that this network reaches';
  if (/ENOSPC|EACCES|EROFS|EDQUOT/.test(cause)) return 'Make room there, or name another folder in XDG_CACHE_HOME.';
  if (/CERT|certificate/.test(cause)) {
    return "If this network has a certificate of its own, set NODE_EXTRA_CA_CERTS to that certificate's file.";
  }
  if (/checksum/.test(cause)) return `Something on the way changed the file. Try again, or set ${mirror}.`;
  const name = PROXIES.find(proxyIn);
  if (!name) return `Check the connection. Behind a proxy, set HTTPS_PROXY. Or set ${mirror}.`;
  const login = /\b407\b/.test(cause) ? ' It wants a login, as in http://user:password@host:port.' : '';
  return `Check the proxy in ${name}, ${proxyIn(name)?.host}.${login} Or set ${mirror}.`;
}

/** As for curl, the scheme may be left out. */
function proxyIn(name: string): URL | undefined {
  const text = process.env[name]?.trim() ?? '';
  const address = text.includes('://') ? text : `http://${text}`;
  return /^https?:/i.test(address) && URL.canParse(address) ? new URL(address) : undefined;
}
