import { rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { ROOT, readIfPresent } from "./checkout.mjs";

const LOCK = ".build.lock";
/** Guards against a dead holder's process id being given to another program. */
const LONGEST_BUILD_MS = 30 * 60_000;

/** @param {unknown} error @param {string} code @returns {boolean} */
function hasCode(error, code) {
  return error instanceof Error && "code" in error && error.code === code;
}

/** @param {string} name @returns {boolean} */
function take(name) {
  try {
    writeFileSync(join(ROOT, name), String(process.pid), { flag: "wx" });
    return true;
  } catch (error) {
    if (hasCode(error, "EEXIST")) return false;
    throw error;
  }
}

/** @param {string} name @returns {boolean} */
function isAbandoned(name) {
  const age = Date.now() - (statSync(join(ROOT, name), { throwIfNoEntry: false })?.mtimeMs ?? Date.now());
  const holder = Number(readIfPresent(name));
  if (!holder) return age > 5_000;
  try {
    process.kill(holder, 0);
    return holder === process.pid || age > LONGEST_BUILD_MS;
  } catch (error) {
    return hasCode(error, "ESRCH");
  }
}

/**
 * Under a second lock, or a waiter could remove the lock that another has only just taken.
 * @returns {void}
 */
function clearIfAbandoned() {
  const clearing = `${LOCK}.clearing`;
  if (take(clearing)) {
    if (isAbandoned(LOCK)) rmSync(join(ROOT, LOCK), { force: true });
    rmSync(join(ROOT, clearing), { force: true });
  } else if (isAbandoned(clearing)) rmSync(join(ROOT, clearing), { force: true });
}

/**
 * One install or build at a time in a checkout, however many servers start from it.
 * @param {() => Promise<void>} work @returns {Promise<void>}
 */
export async function exclusively(work) {
  for (let attempt = 0; !take(LOCK); attempt++) {
    if (attempt === 1) console.error("Waiting for another process to finish building…");
    clearIfAbandoned();
    await sleep(500);
  }
  const release = () => rmSync(join(ROOT, LOCK), { force: true });
  process.once("exit", release);
  try {
    await work();
  } finally {
    process.off("exit", release);
    release();
  }
}
