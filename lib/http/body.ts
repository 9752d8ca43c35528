import { isUtf8 } from "node:buffer";
import { type ZodType, z } from "zod";
import { Refusal } from "@/lib/engine/refusal";
import { validate } from "./validate";

const BYTES = z.custom<Buffer>((value) => Buffer.isBuffer(value));

/** As an endpoint's `body`: hands over the body as it came, whatever its content type. */
export function bytes(): ZodType<Buffer> {
  return BYTES;
}

/** An empty body is `undefined`. */
export function parseJson(body: Buffer): unknown {
  if (body.length === 0) return undefined;
  if (!isUtf8(body)) throw new Refusal("invalid", "The body is not UTF-8 text.");
  const hasByteOrderMark = body[0] === 0xef && body[1] === 0xbb && body[2] === 0xbf;
  try {
    return JSON.parse(body.toString("utf8", hasByteOrderMark ? 3 : 0));
  } catch (error) {
    throw new Refusal("invalid", `The body is not JSON: ${(error as Error).message}.`);
  }
}

export function isBytes(schema: ZodType): boolean {
  return schema === BYTES;
}

export function parseBody<Body>(schema: ZodType<Body>, body: Buffer): Body {
  return isBytes(schema) ? (body as Body) : validate(schema, parseJson(body), "The body");
}

const JSON_TYPE = /^application\/json\s*(;|$)/i;

export function requireJsonType(contentType: string | undefined): void {
  if (!JSON_TYPE.test(contentType ?? ""))
    throw new Refusal("invalid", "Send the body as Content-Type: application/json.");
}
