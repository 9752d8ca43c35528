// A cell lists groups or roles. A name in quotation marks is taken as it stands, with "" for a quotation mark.

const SEPARATOR = /[;；|\n]/;
const PIECE = /(?<=^|[\s;；|])"(?:[^"\n]|"")+"(?=$|[\s;；|])|[^;；|\n]|[;；|\n]/g;
const QUOTED = /^"((?:[^"]|"")+)"$/;

export function splitList(cell: string): string[] {
  const items = cell.includes('"') ? [""] : cell.split(SEPARATOR);
  for (const [piece] of cell.includes('"') ? cell.matchAll(PIECE) : []) {
    if (piece.length === 1 && SEPARATOR.test(piece)) items.push("");
    else items[items.length - 1] += piece;
  }
  return items.map((item) => item.trim()).filter(Boolean);
}

export function unquote(name: string): string | undefined {
  return QUOTED.exec(name)?.[1]?.replaceAll('""', '"');
}

export function quote(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

export function quoteIfNeeded(name: string): string {
  return SEPARATOR.test(name) || name.includes('"') ? quote(name) : name;
}
