// A work is the three texts and their settings. The browser keeps each under a key of its own, and a link carries one.

export const TEXTS = ["scanner", "grammar", "input"];
const CARRIED = [...TEXTS, "extension", "method", "example", "view"];
const PREFIX = "toolkit-playground/";
const MOST_BYTES = 1_000_000, LONGEST_LINK = 200_000;

export function newWork(fields = {}) {
  const work = { scanner: "", grammar: "", input: "", extension: "g", method: "", example: "", view: "input" };
  for (const name of CARRIED) if (typeof fields[name] === "string") work[name] = fields[name].replace(/\r\n?/g, "\n");
  return { ...work, id: crypto.getRandomValues(new Uint32Array(2)).join("-"), isFromLink: false, edited: 0 };
}

// Storage may be refused, or full.
function attempt(action, otherwise = null) {
  try {
    return action();
  } catch {
    return otherwise;
  }
}

const refused = new Map(); // what storage would not take lasts at least as long as the page

export const recall = (key) => attempt(() => JSON.parse(refused.get(PREFIX + key) ?? localStorage.getItem(PREFIX + key)));

// Tells whether it will outlast a reload.
export function remember(key, value) {
  refused.set(PREFIX + key, JSON.stringify(value));
  return attempt(() => {
    localStorage.setItem(PREFIX + key, JSON.stringify(value));
    return refused.delete(PREFIX + key);
  }, false);
}

export function savedWork(id) {
  const found = recall(`work/${id}`);
  return found && { ...newWork(found), id, isFromLink: found.isFromLink !== false, edited: Number(found.edited) || 0 };
}

export function savedWorks() {
  const start = `${PREFIX}work/`, keys = new Set([...attempt(() => Object.keys(localStorage), []), ...refused.keys()]);
  const ids = [...keys].filter((key) => key.startsWith(start)).map((key) => key.slice(start.length));
  return ids.map((id) => savedWork(id)).filter(Boolean).sort((a, b) => b.edited - a.edited);
}

export const saveWork = (work) => remember(`work/${work.id}`, work);

export function deleteWork({ id }) {
  refused.delete(`${PREFIX}work/${id}`);
  attempt(() => localStorage.removeItem(`${PREFIX}work/${id}`));
}

// What to open after a reload: this tab's choice, or else the last one of any tab.
export function rememberChoice(choice) {
  attempt(() => sessionStorage.setItem(`${PREFIX}choice`, choice));
  remember("choice", choice);
}
export const lastChoice = () => String(attempt(() => sessionStorage.getItem(`${PREFIX}choice`)) ?? recall("choice"));

export const isSameWork = (one, other) => [...TEXTS, "extension", "method", "example"].every((name) => one[name] === other[name]);

// A link's errors have the name of their words: "hugeLink" or "damagedLink".
export async function fragmentOf(work) {
  const json = new Blob([JSON.stringify(work, CARRIED)]);
  const bytes = new Uint8Array(await new Response(json.stream().pipeThrough(new CompressionStream("deflate"))).arrayBuffer());
  const code = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  if (json.size > MOST_BYTES || code.length > LONGEST_LINK) throw new RangeError("hugeLink");
  return "#work=" + code.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

export async function workOf(fragment) {
  const code = fragment.slice("#work=".length), chunks = [];
  let size = 0;
  try {
    if (code.length > LONGEST_LINK) throw new RangeError();
    const bytes = Uint8Array.from(atob(code.replaceAll("-", "+").replaceAll("_", "/")), (char) => char.charCodeAt(0));
    const reader = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate")).getReader();
    for (let chunk; (chunk = (await reader.read()).value); chunks.push(chunk))
      if ((size += chunk.length) > MOST_BYTES) throw new RangeError();
    const fields = JSON.parse(await new Blob(chunks).text());
    if (!TEXTS.every((name) => typeof fields[name] === "string")) throw new TypeError();
    return { ...newWork(fields), isFromLink: true };
  } catch (error) {
    throw new Error(error instanceof RangeError ? "hugeLink" : "damagedLink");
  }
}
