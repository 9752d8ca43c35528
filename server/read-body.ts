import { IncomingMessage } from "node:http";
import { Refusal } from "@/lib/engine/refusal";
import { bodyTooLarge } from "@/lib/http/limits";
import type { Exchange } from "./exchange";

export function hasBody({ headers }: IncomingMessage): boolean {
  return headers["transfer-encoding"] !== undefined || Number(headers["content-length"]) > 0;
}

/**
 * Calls one of the two, once. It refuses on the declared length where there is one, and otherwise at the
 * first byte past the limit. Callbacks, since a promise costs a decision several microseconds.
 */
export function readBody(
  { request, response }: Exchange,
  limit: number,
  onBody: (body: Buffer) => void,
  onRefusal: (refusal: Refusal) => void,
): void {
  const { headers } = request;
  const encoding = headers["content-encoding"];
  if (Number(headers["content-length"]) > limit) onRefusal(bodyTooLarge(limit));
  else if (encoding !== undefined && encoding !== "identity")
    onRefusal(new Refusal("invalid", "Send the body uncompressed, without a Content-Encoding."));
  else if (request.complete && request.readableLength <= limit) onBody(request.read() ?? Buffer.alloc(0));
  else {
    if (headers.expect !== undefined) response.writeContinue();
    const chunks: Buffer[] = [];
    let size = 0;
    const onEnd = (): void => onBody(chunks.length === 1 ? (chunks[0] as Buffer) : Buffer.concat(chunks, size));
    const onData = (chunk: Buffer): void => {
      size += chunk.length;
      if (size <= limit) chunks.push(chunk);
      else {
        request.off("data", onData).off("end", onEnd);
        onRefusal(bodyTooLarge(limit));
      }
    };
    request.on("data", onData).on("end", onEnd);
  }
}

/** The request again with its whole body counted and at hand, for a handler that would not keep to the limit. */
export async function withCountedBody(exchange: Exchange, limit: number): Promise<IncomingMessage> {
  const { request } = exchange;
  if (!hasBody(request)) return request;
  const body = await new Promise<Buffer>((resolve, reject) => readBody(exchange, limit, resolve, reject));
  const { method, url, httpVersion, httpVersionMajor, httpVersionMinor, headers } = request;
  const again = new IncomingMessage(request.socket);
  Object.assign(again, { method, url, httpVersion, httpVersionMajor, httpVersionMinor, complete: true });
  const { "transfer-encoding": _chunked, expect: _continue, ...kept } = headers;
  again.headers = { ...kept, "content-length": String(body.length) };
  again.push(body);
  again.push(null);
  return again;
}
