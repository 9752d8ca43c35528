export type Theme = "system" | "light" | "dark";

/** The server reads it, so the first paint is right without a script. */
export const THEME_COOKIE = "mug.theme";

export function parseTheme(value: string | undefined): Theme {
  return value === "light" || value === "dark" ? value : "system";
}
