// Requests that `fetch` would tidy or refuse to make.
import { once } from "node:events";
import { type IncomingHttpHeaders, type IncomingMessage, type OutgoingHttpHeaders, request } from "node:http";
import { text } from "node:stream/consumers";

export interface RawAnswer {
  status: number;
  headers: IncomingHttpHeaders;
  text: string;
}

/** Sends the headers at once, with the path as it is given. The caller writes the body. */
export function openRequest(url: string, method: string, path: string, headers: OutgoingHttpHeaders = {}) {
  const outgoing = request(url, { method, path, headers, agent: false, maxHeaderSize: 1 << 20 });
  const answer: Promise<RawAnswer> = once(outgoing, "response").then(async (responses) => {
    const response: IncomingMessage = responses[0];
    return { status: response.statusCode as number, headers: response.headers, text: await text(response) };
  });
  // An error after the answer concerns only the rest of the body.
  outgoing.on("error", () => {}).flushHeaders();
  return { outgoing, answer };
}

/** A body goes in chunks, unless the headers give its length. */
export function rawRequest(
  url: string,
  method: string,
  path: string,
  headers: OutgoingHttpHeaders = {},
  body?: Buffer,
) {
  const { outgoing, answer } = openRequest(url, method, path, body ? headers : { "content-length": 0, ...headers });
  outgoing.end(body);
  return answer;
}
