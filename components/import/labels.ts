import type { Encoding, Separator } from "@/lib/formats/choices";
import type { Preview } from "@/lib/formats/preview";

export const FORMAT_LABELS: Record<Preview["format"], string> = {
  users: "Staff list",
  "user-permissions": "Users and permissions",
  keycloak: "Keycloak realm",
  casbin: "Casbin policy",
  policy: "Policy document",
};

export const ENCODING_LABELS: Record<Encoding, string> = {
  "utf-8": "UTF-8",
  "utf-16le": "UTF-16",
  "utf-16be": "UTF-16, big-endian",
  "windows-1252": "Western (Windows-1252)",
  gb18030: "Chinese (GB18030)",
  big5: "Chinese (Big5)",
  shift_jis: "Japanese (Shift JIS)",
  "euc-kr": "Korean (EUC-KR)",
  "windows-1250": "Central European (Windows-1250)",
  "windows-1251": "Cyrillic (Windows-1251)",
  macintosh: "Western (Mac Roman)",
};

export const SEPARATOR_LABELS: Record<Separator, string> = {
  comma: "Comma",
  semicolon: "Semicolon",
  tab: "Tab",
  bar: "Vertical bar",
  blanks: "Blanks",
};

export const DATE_LABELS = { "": "As the file shows", "day-first": "Day first", "month-first": "Month first" };

export function capitalised(word: string): string {
  return word.charAt(0).toUpperCase() + word.slice(1).replace("-", " ");
}
