import { isUtf8 } from "node:buffer";
import { type ZodType, z } from "zod";
import { Refusal } from "@/lib/engine/refusal";
import { inSlices } from "@/lib/store/slices";
import { parseInPieces } from "./large-json";
import { parseStrictly } from "./repeated-field";
import { validate } from "./validate";

const BYTES = z.custom<Buffer>((value) => Buffer.isBuffer(value));

/** As an endpoint's `body`: hands over the body as it came, whatever its content type. */
export function bytes(): ZodType<Buffer> {
  return BYTES;
}

const LARGE_BYTES = 1024 * 1024;

function utf8Of(body: Buffer): Buffer {
  if (!isUtf8(body)) throw new Refusal("invalid", "The body is not UTF-8 text.");
  const hasByteOrderMark = body[0] === 0xef && body[1] === 0xbb && body[2] === 0xbf;
  return hasByteOrderMark ? body.subarray(3) : body;
}

/** An empty body is `undefined`. */
function parseJson(body: Buffer): unknown {
  if (body.length === 0) return undefined;
  const text = utf8Of(body).toString();
  try {
    return parseStrictly(text);
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    throw new Refusal("invalid", `The body is not JSON: ${error.message}.`);
  }
}

export function isBytes(schema: ZodType): boolean {
  return schema === BYTES;
}

export function parseBody<Body>(schema: ZodType<Body>, body: Buffer): Body {
  return isBytes(schema) ? (body as Body) : validate(schema, parseJson(body), "The body");
}

/** Like `parseBody`, but lets other requests be answered while it reads large JSON. */
export function parseBodySoon<Body>(schema: ZodType<Body>, body: Buffer): Body | Promise<Body> {
  if (body.length < LARGE_BYTES || isBytes(schema)) return parseBody(schema, body);
  return inSlices(parseInPieces(utf8Of(body))).then(
    (value) => validate(schema, value, "The body"),
    // Only a reading of the whole can say at which position it is broken.
    () => parseBody(schema, body),
  );
}

const JSON_TYPE = /^application\/json\s*(;|$)/i;

export function requireJsonType(contentType: string | undefined): void {
  if (!JSON_TYPE.test(contentType ?? ""))
    throw new Refusal("invalid", "Send the body as Content-Type: application/json.");
}
