// Builds xlsx files from their XML, so that the reader is not tested only against its own writer.
import { crc32, deflateRawSync } from "node:zlib";

const MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
const RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

/** `statedSize` makes the archive lie about what each part unpacks to. */
export function zip(parts: Record<string, string | Buffer>, statedSize?: number) {
  const bodies: Buffer[] = [];
  const directory: Buffer[] = [];
  const numbers = (...fields: [size: number, value: number][]) =>
    Buffer.concat(fields.map(([size, value]) => Buffer.alloc(size).fill(Buffer.from(Uint32Array.of(value).buffer))));
  for (const [path, content] of Object.entries(parts)) {
    const [name, data] = [Buffer.from(path), Buffer.from(content)];
    const packed = deflateRawSync(data, { level: 1 });
    const size = statedSize ?? data.length;
    const about = numbers(
      [2, 20],
      [2, 0],
      [2, 8],
      [4, 0],
      [4, crc32(data)],
      [4, packed.length],
      [4, size],
      [2, name.length],
      [2, 0],
    );
    const offset = Buffer.concat(bodies).length;
    bodies.push(numbers([4, 0x04034b50]), about, name, packed);
    directory.push(numbers([4, 0x02014b50], [2, 20]), about, Buffer.alloc(10), numbers([4, offset]), name);
  }
  const [body, listed, count] = [Buffer.concat(bodies), Buffer.concat(directory), Object.keys(parts).length];
  const end = numbers([4, 0x06054b50], [4, 0], [2, count], [2, count], [4, listed.length], [4, body.length], [2, 0]);
  return Buffer.concat([body, listed, end]);
}

/** The cell styles that `s="…"` may name. */
export const STYLE = { fiveDigits: 1, date: 2, scientific: 3, foreign: 4, struck: 5 };

export interface SheetXml {
  name: string;
  hidden?: boolean;
  chart?: boolean;
  /** Each cell is text, or XML when it starts with `<c`. */
  rows: string[][];
  after?: string;
}

export function workbook(sheets: SheetXml[], sharedStrings = "") {
  const cell = (text: string) => (text.startsWith("<c") ? text : `<c t="inlineStr"><is><t>${text}</t></is></c>`);
  const relations = (links: string[][]) =>
    `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">${links
      .map(
        ([type, target], index) =>
          `<Relationship Id="rId${index + 1}" Type="${RELATIONS}/${type}" Target="${target}"/>`,
      )
      .join("")}</Relationships>`;
  const listed = sheets.map(
    ({ name, hidden }, index) =>
      `<sheet name="${name}" sheetId="${index + 1}" r:id="rId${index + 1}"${hidden ? ' state="hidden"' : ""}/>`,
  );
  const worksheets = sheets.map(({ rows, after = "" }, index) => {
    const data = rows.map((row, at) => `<row r="${at + 1}">${row.map(cell).join("")}</row>`).join("");
    return [
      `xl/worksheets/sheet${index + 1}.xml`,
      `<worksheet xmlns="${MAIN}"><sheetData>${data}</sheetData>${after}</worksheet>`,
    ];
  });
  return zip({
    "[Content_Types].xml": '<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types"/>',
    "_rels/.rels": relations([["officeDocument", "xl/workbook.xml"]]),
    "xl/workbook.xml": `<workbook xmlns="${MAIN}" xmlns:r="${RELATIONS}"><sheets>${listed.join("")}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": relations([
      ...sheets.map(({ chart }, index) => [chart ? "chartsheet" : "worksheet", `worksheets/sheet${index + 1}.xml`]),
      ["styles", "styles.xml"],
      ["sharedStrings", "sharedStrings.xml"],
    ]),
    "xl/styles.xml": `<styleSheet xmlns="${MAIN}"><numFmts><numFmt numFmtId="164" formatCode="00000"/><numFmt numFmtId="165" formatCode="dd/mm/yyyy"/><numFmt numFmtId="166" formatCode="0E+0"/><numFmt numFmtId="167" formatCode="G/通用格式"/></numFmts><fonts><font/><font><strike/></font></fonts><cellXfs><xf numFmtId="0"/><xf numFmtId="164"/><xf numFmtId="165"/><xf numFmtId="166"/><xf numFmtId="167"/><xf numFmtId="0" fontId="1" applyFont="1"/></cellXfs></styleSheet>`,
    "xl/sharedStrings.xml": `<sst xmlns="${MAIN}">${sharedStrings}</sst>`,
    ...Object.fromEntries(worksheets),
  });
}
