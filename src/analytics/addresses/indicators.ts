import { parseNetwork, type Network } from './address.ts';

export type IndicatorKind = 'address' | 'domain' | 'url' | 'email' | 'hash';

const HASH = /^(?:[\da-f]{32}|[\da-f]{40}|[\da-f]{64}|[\da-f]{128})$/;
const DOMAIN = /^(?:[\p{L}\p{N}_-]{1,63}\.){1,20}\p{L}[\p{L}\p{N}-]{1,62}$/u;
const WITH_PORT = /^(?:\[([^\]]+)\](?::\d+)?|([^:]+):\d+)$/;
const URL_PARTS = /^(?:[a-z][a-z\d+.-]{0,15}:\/\/)?(?:[^/?#@]*@)?([^/?#]*)([^#]*)/is;

/** Undoes the spellings with which reports keep an indicator from being clicked. */
export function refang(text: string): string {
  return text
    .replace(/ ?[[({] ?(?:\.|dot) ?[\])}] ?|\\\./gi, '.')
    .replace(/ ?[[({] ?(?:@|at) ?[\])}] ?/gi, '@')
    .replace(/\[(:\/\/|:|\/)\]/g, '$1')
    .replace(/\bh(?:xx|\*\*)p(s?):/gi, 'http$1:')
    .replace(/\bfxp:/gi, 'ftp:');
}

function plainHost(text: string): string {
  const [, bracketed, named] = WITH_PORT.exec(text) ?? [];
  const host = (bracketed ?? named ?? text).toLowerCase().replace(/^\*?\.|\.$/g, '');
  // Logs hold international names in their xn-- form.
  return /[^ -~]/.test(host) && URL.canParse(`http://${host}`) ? new URL(`http://${host}`).hostname : host;
}

function networkKey({ address }: Network, prefixLength: number): string {
  const bytes = address.toByteArray();
  const kept = bytes.map(
    (byte, index) => byte & (0xff00 >> Math.max(0, Math.min(8, prefixLength - index * 8))),
  );
  return String.fromCharCode(prefixLength, ...kept);
}

/** A set of indicators in which a value is looked up in constant time. */
export class Indicators {
  readonly kinds = new Set<IndicatorKind>();
  private readonly exact = new Map<string, string>();
  private readonly domains = new Map<string, string>();
  private readonly networks = new Map<string, string>();
  /** Longest first, so that the narrowest network is the one reported. */
  private prefixLengths: number[] = [];

  /** Takes refanged text. False when it is no kind of indicator. */
  add(indicator: string): boolean {
    const lower = indicator.toLowerCase();
    const host = plainHost(indicator);
    const network = parseNetwork(host);
    if (network) {
      if (!this.prefixLengths.includes(network.prefixLength)) {
        this.prefixLengths = [...this.prefixLengths, network.prefixLength].sort((a, b) => b - a);
      }
      return this.keep('address', this.networks, networkKey(network, network.prefixLength), indicator);
    }
    if (HASH.test(lower)) return this.keep('hash', this.exact, lower, indicator);
    if (DOMAIN.test(host)) return this.keep('domain', this.domains, host, indicator);
    if (/^[^@\s/]+@[^@/]+$/.test(lower)) return this.keep('email', this.exact, lower, indicator);

    const [, authority = '', path = ''] = URL_PARTS.exec(indicator) ?? [];
    const site = plainHost(authority);
    if (!DOMAIN.test(site) && !parseNetwork(site)) return false;
    // One page of a site says nothing of the rest, but a URL without a path means the site.
    return path.length <= 1 ? this.add(site) : this.keep('url', this.exact, site + path, indicator);
  }

  /** The indicator that a value from the logs matches. */
  match(value: string): string | undefined {
    const whole = this.exact.get(value.toLowerCase()) ?? this.matchHost(plainHost(value));
    if (whole !== undefined || !/[/@?]/.test(value)) return whole;
    const [, authority = '', path = ''] = URL_PARTS.exec(value) ?? [];
    const site = plainHost(authority);
    if (parseNetwork(value)) return undefined;
    return (
      this.exact.get(site + path) ?? this.exact.get(site + (path.split('?')[0] ?? '')) ?? this.matchHost(site)
    );
  }

  private matchHost(host: string): string | undefined {
    const network = parseNetwork(host);
    if (network) {
      for (const length of this.prefixLengths) {
        const found =
          length <= network.prefixLength ? this.networks.get(networkKey(network, length)) : undefined;
        if (found !== undefined) return found;
      }
      return undefined;
    }
    if (host.length > 253 || /[/@?\s]/.test(host)) return undefined;
    for (let start = 0; ;) {
      const found = this.domains.get(host.slice(start));
      start = host.indexOf('.', start) + 1;
      if (found !== undefined || start === 0) return found;
    }
  }

  private keep(kind: IndicatorKind, table: Map<string, string>, key: string, indicator: string): true {
    this.kinds.add(kind);
    table.set(key, indicator);
    return true;
  }
}
