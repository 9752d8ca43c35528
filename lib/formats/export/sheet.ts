import { Readable } from "node:stream";
import type { ReadableStream } from "node:stream/web";
import { setImmediate as nextTurn } from "node:timers/promises";
import { stringify } from "csv-stringify/sync";
import { writeXlsxStream } from "hucre/xlsx";
import { guardFormula } from "@/lib/formats/table/formula-guard";

export interface Sheet {
  readonly name: string;
  readonly columns: readonly { readonly heading: string; readonly width: number }[];
  /** `undefined` is a chance to pause, for a source that may work long without finding a row. */
  readonly rows: Iterable<string[] | undefined>;
}

export const CONTENT_TYPES = {
  csv: "text/csv; charset=utf-8",
  xlsx: "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
};

const STEPS_IN_BATCH = 200;

/** Rows are made only as fast as the client takes them, and other requests get a turn between batches. */
async function* batches({ rows }: Sheet): AsyncGenerator<string[][]> {
  let batch: string[][] = [];
  let steps = 0;
  for (const row of rows) {
    if (row) batch.push(row);
    if (++steps % STEPS_IN_BATCH > 0) continue;
    if (batch.length) yield batch;
    batch = [];
    await nextTurn();
  }
  if (batch.length) yield batch;
}

// Excel splits at semicolons in many countries, and what follows one must not become a cell of its own.
const CSV = { record_delimiter: "\r\n", quoted_match: /[;\t\r\n]/ };

/** With a byte order mark, without which Excel does not read UTF-8. */
export async function* writeCsv(sheet: Sheet): AsyncGenerator<string> {
  yield `\ufeff${stringify([sheet.columns.map(({ heading }) => heading)], CSV)}`;
  for await (const batch of batches(sheet))
    yield stringify(
      batch.map((row) => row.map(guardFormula)),
      CSV,
    );
}

/** What XML forbids, and an underscore that would start a code, if only with the help of the code after it. */
const NEEDS_CODE = /[^\t\n -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]|_(?=[xX][\da-fA-F]{4})/gu;

/** In xlsx `_x0041_` stands for a character, and the writer lets such text through as it is. */
function escapeCodes(text: string): string {
  return text.replace(NEEDS_CODE, (found) => `_x${found.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}_`);
}

/** Every cell is a string, so none is a formula. Past a sheet's 1,048,576 rows the writer starts another. */
export function writeXlsx(sheet: Sheet): AsyncIterable<Uint8Array> {
  async function* rows(): AsyncGenerator<string[]> {
    for await (const batch of batches(sheet)) for (const row of batch) yield row.map(escapeCodes);
  }
  // The text format keeps a cell text when it is edited, too.
  const columns = sheet.columns.map(({ heading, width }) => ({ header: heading, width, numFmt: "@" }));
  const stream = writeXlsxStream(rows(), { name: sheet.name, columns, freezePane: { rows: 1 } });
  return Readable.fromWeb(stream as ReadableStream<Uint8Array>);
}
