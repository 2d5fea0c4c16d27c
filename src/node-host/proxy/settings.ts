/** Which proxy the environment names for an address, by the rules that curl and Chromium share. */
import { BlockList, isIP } from 'node:net';

type Environment = Readonly<Record<string, string | undefined>>;

/** The address of the proxy for `url`, or nothing for a direct connection. Throws for a setting that is no address. */
export function proxyFromEnvironment(url: string, environment: Environment = process.env): string | undefined {
  const target = new URL(url);
  const nameOf = (name: string): string | undefined =>
    [name, name.toUpperCase()].find((spelling) => environment[spelling]?.trim());
  const name = nameOf(target.protocol === 'https:' ? 'https_proxy' : 'http_proxy') ?? nameOf('all_proxy');
  const exceptions = environment[nameOf('no_proxy') ?? '']?.toLowerCase().split(/[\s,;]+/) ?? [];
  if (!name || exceptions.some((exception) => exception && covers(exception, target))) return undefined;
  const text = environment[name]!.trim();
  const address = text.includes('://') ? text : `http://${text}`;
  if (URL.canParse(address)) return new URL(address).href;
  throw new Error(`${name} is not the address of a proxy, such as http://proxy.example:8080`);
}

/** Reads Chromium's answer, such as `PROXY a:8080; DIRECT`. It never has a login, so the environment may add one. */
export function proxyFromChromium(
  answer: string,
  url: string,
  environment: Environment = process.env,
): string | undefined {
  const choices = answer.split(';').map((choice) => choice.trim().split(/\s+/));
  const [kind = '', host] = choices.find(([each]) => /^(PROXY|HTTPS|DIRECT)$/.test(each!)) ?? choices[0]!;
  if (!host) return undefined;
  const proxy = new URL(`${kind === 'PROXY' ? 'http' : kind.toLowerCase()}://${host}`);
  const named = proxyFromEnvironment(url, environment);
  return named && new URL(named).host === proxy.host ? named : proxy.href;
}

/** This machine is never reached through a proxy. */
export function isLoopback({ hostname }: URL): boolean {
  return /^(127(\.\d+){3}|\[::1\]|(.*\.)?localhost)$/.test(hostname);
}

/** An IPv6 address loses its brackets. */
export function bareHost({ hostname }: URL): string {
  return hostname.replace(/^\[|\]$/g, '');
}

export function portOf({ port, protocol }: URL): number {
  return Number(port || (protocol === 'https:' ? 443 : 80));
}

/** An exception is `*`, a range such as `10.0.0.0/8`, or a name with its subdomains and perhaps a port. */
function covers(exception: string, target: URL): boolean {
  const host = bareHost(target);
  if (exception === '*' || exception === host) return true;
  const [, start = '', bits] = /^(.+)\/(\d+)$/.exec(exception) ?? [];
  if (bits) {
    const version = isIP(host);
    if (!version || isIP(start) !== version || Number(bits) > (version === 4 ? 32 : 128)) return false;
    const family = version === 4 ? 'ipv4' : 'ipv6';
    const range = new BlockList();
    range.addSubnet(start, Number(bits), family);
    return range.check(host, family);
  }
  const [, name, port] = /^\*?\.?(.*?)(?::(\d+))?$/.exec(exception)!;
  return `.${target.hostname}`.endsWith(`.${name}`) && (!port || Number(port) === portOf(target));
}
