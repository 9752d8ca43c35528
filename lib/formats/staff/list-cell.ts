// A cell lists groups or roles. A name in quotation marks is taken as it stands, with "" for a quotation mark.

const SEPARATOR = /[;；|\n]/;
// A quoted name is bounded, since millions of repeats overflow the stack of a regular expression.
const PIECE = /(?<=^|[\s;；|])"(?:[^"\n]|""){1,10000}"(?=$|[\s;；|])|[^;；|\n"]+|[;；|\n"]/g;
const QUOTED = /^"((?:[^"]|""){1,10000})"$/;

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
