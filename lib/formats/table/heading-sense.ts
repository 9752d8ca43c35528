import { LONGEST_HEADING, wordsOf } from "./heading-words";

/** `on` is a column in which no takes away what the row gives, and `off` one in which yes does. */
export type Kind = "on" | "off" | "status" | "end" | "start" | "scope";

/** How a column could limit its row, going by the words of its heading in any order. */
export interface Sense {
  readonly kind: Kind;
  /** It has no word that is unknown here. Otherwise only its cells can confirm the kind. */
  readonly isPlain: boolean;
  /** Such as “Level” or “Start date”, which in a list of people say something else. */
  readonly isVague: boolean;
  readonly subject: "grant" | "employment" | "user" | undefined;
  readonly words: readonly string[];
}

function wordSet(words: string): ReadonlySet<string> {
  return new Set(words.split(/\s+/));
}

const KINDS: Readonly<Record<Kind, ReadonlySet<string>>> = {
  off: wordSet(`disable disabled deactivate deactivated deactivation inactive locked lockout blocked banned suspend
    suspended suspension frozen deleted deletion del removed removal archived revoke revoked revocation deny denied
    rejected forbidden prohibited excluded withdrawn cancelled canceled invalid expired ended terminated termination
    resigned resignation retired left leaver leaving exit separation offboarded offboarding deprovisioned readonly`),
  end: wordSet(
    "until upto till til thru through expire expires expiry expiration expiring exp end ends ending validity ttl",
  ),
  start: wordSet("from start starts starting begin begins"),
  status: wordSet("status state effect decision result outcome"),
  scope: wordSet(`scope scopes scoped condition conditions conditional restriction restrictions restricted limit limits
    limited constraint constraints filter range level domain tenant`),
  on: wordSet(`active enable enabled activated valid effective current employed granted assigned allow allowed permit
    permitted approved authorized authorised entitled provisioned`),
};
const SUBJECTS = {
  grant: wordSet(`role roles access permission permissions privilege right rights entitlement grant assignment
    membership authorization authorisation approval request data`),
  employment: wordSet("employment employee staff worker contract hr"),
  user: wordSet("user account login person member record row"),
};
const FILLERS = wordSet(
  "is has have was can be of the on at to by date dt time timestamp day utc flag ind yn still currently",
);
const NEGATIONS = wordSet("not no non");
const VAGUE = wordSet(
  "access current assigned start starts starting begin begins from range level domain tenant limit filter exit left",
);
/** As in “Granted by” and “Days active”, where 0 is not a no. */
const NOT_A_QUESTION = wordSet("by days months years description reason");
/** These are as often about an address or a test. */
const NEVER_PLAIN_ALONE = wordSet("state result outcome exp");
/** A heading with one of these is about something other than the access that its row gives. */
const OTHER_SUBJECTS = wordSet(`password pwd mfa fa otp totp factor sso mail email phone mobile sms notification
  notifications newsletter marital visa passport probation probationary trial training certificate certification insurance
  benefits tax salary pay leave holiday vacation manager supervisor remote parking badge card device last
  previous count total projects sessions hire hired onboarding online veteran shift fiscal office`);

/** Phrases whose words say something else apart. */
function joinPhrases(words: readonly string[]): string[] {
  const phrased = words
    .join(" ")
    .replace(
      /\b(valid|effective|active|enabled) (up )?to\b|\bdate to\b|\bto date\b|\blast valid\b|\bnot after\b/,
      "until",
    )
    .replace(/\bnot before\b|\beffective date\b/, "valid from")
    .replace(/\blast (working |work )?(day|date)( worked| of work)?\b|\b(leave|term) date\b/, "employment end")
    .replace(/\b(read|view) only\b/, "readonly")
    .replace(/\b(locked|lock) out\b/, "locked")
    .replace(/\bblock (?=access|account|user|log|sign)/, "blocked ")
    .replace(/\bactive directory\b/, "directory")
    .replace(/\b(manager|supervisor) (?=approv|decision)/, "")
    .replace(/^(can|may) (log ?in|log ?on|sign ?in)$|^is (member|has)$/, "allowed")
    .replace(/^at$/, "scope")
    .replace(/\bis expiry\b/, "expired")
    .replace(/\bin (use|force|effect)\b/, "active");
  return phrased.split(" ");
}

function kindOf(words: readonly string[]): Kind | undefined {
  const has = (set: ReadonlySet<string>): boolean => words.some((word) => set.has(word));
  if (has(KINDS.on) && has(KINDS.off)) return "status";
  const named = (Object.keys(KINDS) as Kind[]).find((kind) => has(KINDS[kind]));
  const asksForGrant = words.includes("access") || (has(SUBJECTS.grant) && words.includes("has"));
  const kind = named ?? (asksForGrant ? "on" : undefined);
  if (kind === "on" && (has(NOT_A_QUESTION) || words.at(-1) === "to")) return undefined;
  const isNegated = words.slice(0, -1).some((word) => NEGATIONS.has(word));
  if (isNegated && (kind === "on" || kind === "off")) return kind === "on" ? "off" : "on";
  return kind;
}

export function isAboutSomethingElse(heading: string): boolean {
  return joinPhrases(wordsOf(heading)).some((word) => OTHER_SUBJECTS.has(word));
}

export function senseOf(heading: string): Sense | undefined {
  // Brackets mostly give a format, as in “Active (1 = yes)”.
  const words = joinPhrases(wordsOf(heading.slice(0, LONGEST_HEADING).replace(/[(（[].*?[)）\]]/gs, " ")));
  const kind = kindOf(words);
  if (!kind || isAboutSomethingElse(heading)) return undefined;
  const known = [...Object.values(KINDS), ...Object.values(SUBJECTS), FILLERS];
  const isKnown = (word: string, index: number): boolean =>
    known.some((set) => set.has(word)) || (NEGATIONS.has(word) && index < words.length - 1);
  const telling = words.filter((word) => !FILLERS.has(word));
  // “Assigned roles” may list them, where “Role assigned” asks.
  const mayList = kind === "on" && KINDS.on.has(words[0] ?? "") && SUBJECTS.grant.has(words.at(-1) ?? "");
  return {
    kind,
    isPlain: words.every(isKnown) && !mayList && !telling.every((word) => NEVER_PLAIN_ALONE.has(word)),
    isVague: telling.every((word) => VAGUE.has(word) || (kind === "start" && SUBJECTS.employment.has(word))),
    subject: (["grant", "employment", "user"] as const).find((name) => words.some((word) => SUBJECTS[name].has(word))),
    words,
  };
}
