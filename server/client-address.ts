import type { IncomingMessage } from "node:http";
import { isIP } from "node:net";
import proxyAddress from "proxy-addr";

function withoutIpv6Prefix(address: string): string {
  return address.startsWith("::ffff:") && address.includes(".") ? address.slice(7) : address;
}

/** `X-Forwarded-For` is read from the right, and only for as long as each hop is a trusted proxy. */
export function addressReader(trustedProxies: readonly string[]): (request: IncomingMessage) => string {
  const peer = (request: IncomingMessage): string => withoutIpv6Prefix(request.socket.remoteAddress ?? "");
  if (trustedProxies.length === 0) return peer;
  const isTrusted = proxyAddress.compile([...trustedProxies]);
  return (request) => {
    const claimed = proxyAddress(request, isTrusted) ?? "";
    return isIP(claimed) ? withoutIpv6Prefix(claimed) : peer(request);
  };
}
