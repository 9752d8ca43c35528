import type { OutgoingHttpHeaders, ServerResponse } from "node:http";

type Chunk = string | Uint8Array;
type Written = [chunk?: Chunk | (() => void), encoding?: BufferEncoding | (() => void), done?: () => void];

export interface Hold {
  /** Asked once, when the handler first writes. If not, the answer streams. */
  shouldHold(): boolean;
  /** The last chance to alter the status and the headers. The answer waits for a promise only when it is held. */
  beforeHeaders(): Promise<void> | undefined;
}

/** Keeps an answer back until its handler has ended it, so that its status can still be changed. */
export function holdResponse(response: ServerResponse, hold: Hold): void {
  const writeHead = response.writeHead.bind(response);
  const flushHeaders = response.flushHeaders.bind(response);
  const write = response.write.bind(response) as (...written: Written) => boolean;
  const end = response.end.bind(response) as (...written: Written) => ServerResponse;
  const held: Buffer[] = [];
  let state: "undecided" | "holding" | "ending" | "passing" = "undecided";

  function isHolding(): boolean {
    if (state === "undecided") {
      state = hold.shouldHold() ? "holding" : "passing";
      if (state === "passing") void hold.beforeHeaders();
    }
    return state !== "passing";
  }

  function keep(...written: Written): void {
    const [chunk, encoding] = written;
    if (typeof chunk === "string") held.push(Buffer.from(chunk, typeof encoding === "string" ? encoding : "utf8"));
    else if (chunk instanceof Uint8Array) held.push(Buffer.from(chunk));
    const done = written.find((argument) => typeof argument === "function");
    if (done) process.nextTick(done);
  }

  async function release(): Promise<void> {
    state = "ending";
    await hold.beforeHeaders();
    state = "passing";
    end(Buffer.concat(held));
  }

  response.writeHead = (status: number, ...rest: unknown[]): ServerResponse => {
    const headers = rest.find((argument) => typeof argument === "object") as OutgoingHttpHeaders | undefined;
    for (const [name, value] of Object.entries(headers ?? {})) if (value !== undefined) response.setHeader(name, value);
    response.statusCode = status;
    return isHolding() ? response : writeHead(response.statusCode);
  };
  response.flushHeaders = (): void => {
    if (!isHolding()) flushHeaders();
  };
  response.write = ((...written: Written): boolean => {
    if (!isHolding()) return write(...written);
    keep(...written);
    return true;
  }) as ServerResponse["write"];
  response.end = ((...written: Written): ServerResponse => {
    if (!isHolding()) return end(...written);
    keep(...written);
    if (state === "holding") void release();
    return response;
  }) as ServerResponse["end"];
}
