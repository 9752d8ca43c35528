import { once } from "node:events";
import { connect } from "node:net";

export const CONNECTIONS = 16;

export function httpRequest(method: string, path: string, headers: Record<string, string>, body = ""): Buffer {
  const all = { host: "127.0.0.1", ...headers, ...(body && { "content-length": Buffer.byteLength(body) }) };
  const lines = Object.entries(all).map(([name, value]) => `${name}: ${value}\r\n`);
  return Buffer.from(`${method} ${path} HTTP/1.1\r\n${lines.join("")}\r\n${body}`);
}

/** The size of the answer that begins with this chunk, which must be a 200 with its length declared. */
function answerSize(chunk: Buffer): number {
  const headSize = chunk.indexOf("\r\n\r\n") + 4;
  const head = chunk.toString("latin1", 0, headSize);
  const length = /\r\ncontent-length: (\d+)/i.exec(head)?.[1];
  if (!head.startsWith("HTTP/1.1 200") || length === undefined) throw new Error(`Unexpected answer: ${chunk}`);
  return headSize + Number(length);
}

/**
 * Sends the requests in turn over kept connections, and gives the answers a second. On bare sockets, since an
 * HTTP client would cost more than the server that it measures.
 */
export function load(
  url: string,
  requests: readonly Buffer[],
  seconds: number,
  connections: number = CONNECTIONS,
): () => Promise<number> {
  let sent = 0;

  async function keepAsking(until: number): Promise<void> {
    const buffer = Buffer.alloc(256 * 1024);
    let awaited = 0;
    const ask = (): boolean => socket.write(requests[sent++ % requests.length] as Buffer);
    const callback = (size: number): boolean => {
      awaited = (awaited || answerSize(buffer.subarray(0, size))) - size;
      if (awaited > 0) return true;
      if (performance.now() < until) ask();
      else socket.end();
      return true;
    };
    const socket = connect({
      host: "127.0.0.1",
      port: Number(new URL(url).port),
      noDelay: true,
      onread: { buffer, callback },
    });
    ask();
    await once(socket, "close");
  }

  return async () => {
    const [start, before] = [performance.now(), sent];
    await Promise.all(Array.from({ length: connections }, () => keepAsking(start + seconds * 1000)));
    return ((sent - before) * 1000) / (performance.now() - start);
  };
}
