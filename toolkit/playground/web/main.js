// The page: which work is open, and what is asked of Python after each change.
// One worker only checks, and never runs a spec's code, so messages keep coming while the other one loops.

import { byId, make, prose } from "./dom.js";
import { Editor } from "./editor.js";
import { Messages } from "./messages.js";
import { Panel } from "./panel.js";
import { fetchFile, Interruption, prepareWorkers, Python } from "./python.js";
import * as works from "./works.js";

const PAUSE = 120; // milliseconds without a key, before Python is asked
const VIEWS_WITHOUT_CODE = ["sets", "table", "grammar", "automata", "constructions"];

const site = await (await fetchFile("site.json")).json();
const root = document.documentElement;
const spoken = () => site.spoken[root.lang];
const words = () => spoken().words;
const exampleOf = (key) => spoken().menu.find((entry) => entry.key === key);

const starter = prepareWorkers(site.frames.sandbox);
const checker = new Python(starter), runner = new Python(starter);
const editors = Object.fromEntries(works.TEXTS.map((name) => [name, new Editor(byId(name), (text) => change({ [name]: text }))]));
const messages = new Messages(editors, words, leaveMethodToGrammar), panel = new Panel(site.frames.view);

let work = null;
let mayRun = false; // never stored: after a reload, a link's code waits for a click again
let isStarted = false, wasKept = true, timer = null, turn = 0;

// Asking Python

function outdate() {
  clearTimeout(timer);
  turn++;
  for (const each of [checker, runner, messages, panel]) each.outdate();
  setBusy(true);
}

function setBusy(isBusy) {
  document.body.classList.toggle("busy", isBusy);
  byId("status").textContent = isBusy ? words()[isStarted ? "working" : "starting"] : "";
}

async function refresh() {
  outdate();
  const myTurn = turn, example = exampleOf(work.example), { scanner, grammar, extension, method, view } = work;
  const request = {
    scanner, grammar, extension, method, view, language: root.lang, input: mayRun ? work.input : null,
    files: example?.files ?? {}, isCanada: example?.is_canada ?? false,
  };
  const ask = async (python, job, onOutput) => {
    const answer = await python.ask({ ...request, job }, onOutput);
    if (myTurn !== turn) throw new Interruption("outdated");
    return answer;
  };
  try {
    messages.add(await ask(checker, "check"), true);
    if (mayRun && view !== "output") messages.add(await ask(runner, "try"));
    if (!mayRun && !VIEWS_WITHOUT_CODE.includes(view)) panel.notice(words().waiting);
    else showView(await ask(runner, "view", (isError, text) => view === "output" && panel.print(isError, text)));
    // This comes last, so that an action that loops has shown what it prints.
    if (mayRun && view === "output") messages.add(await ask(runner, "try"));
  } catch (error) {
    if (myTurn !== turn) return;
    if (error.kind === "tooDeep") panel.clear(); // of Python's last words
    panel.notice(words()[error.kind ?? "crashed"].replace("{reason}", () => error.message));
  }
  messages.settle();
  setBusy(false);
}

function showView(answer) {
  if (answer.messages) messages.add(answer);
  if (answer.html) panel.show(String(answer.html), String(answer.data), spoken().views[work.view]);
  else if (answer.notice) panel.notice(String(answer.notice));
  else if (answer.status) panel.notice(words().status.replace("{status}", Number(answer.status)));
  else panel.notice(panel.hasOutput ? "" : words().noOutput);
}

function run(view) {
  mayRun = true;
  byId("guard").hidden = true;
  chooseView(view);
}

// Works

// An example or a blank page joins the user's own work with its first edit, so nothing is ever written over.
function change(fields) {
  Object.assign(work, fields);
  save();
  outdate();
  timer = setTimeout(refresh, PAUSE);
}

function leaveMethodToGrammar() {
  byId("method").value = "";
  change({ method: "" });
}

function save() {
  const isNew = !work.edited;
  work.edited = Date.now();
  const isKept = works.saveWork(work);
  if (wasKept && !isKept) tell(words().notSaved); // once, or each key would bring it back
  wasKept = isKept;
  if (isNew) listWorks();
  return isKept;
}

function open(next) {
  // A link's code must find no trace of other work in its worker, and leave none of its own for it.
  if (work && (work.isFromLink || next.isFromLink)) runner.forget();
  work = next;
  mayRun = !work.isFromLink;
  byId("guard").hidden = mayRun;
  for (const name of ["extension", "method"]) {
    byId(name).value = work[name];
    if (byId(name).selectedIndex < 0) byId(name).selectedIndex = 0;
    work[name] = byId(name).value;
  }
  for (const name of works.TEXTS) editors[name].load(work[name]);
  enlarge(exampleOf(work.example)?.is_canada ? "input" : null);
  messages.clear();
  listWorks();
  chooseView(Object.hasOwn(spoken().views, work.view) ? work.view : "input");
}

function workFor(choice) {
  const example = exampleOf(choice);
  return example ? works.newWork({ ...example, example: example.key }) : works.savedWork(choice);
}

function listWorks() {
  const saved = works.savedWorks(), groups = new Map([[words().yourWork, []]]);
  const choice = work.edited || !work.example ? work.id : work.example;
  if (choice === work.id && !saved.some(({ id }) => id === work.id)) saved.unshift(work);
  for (const each of saved) {
    const title = each.isFromLink ? words().fromLink : exampleOf(each.example)?.title ?? words().untitled;
    const time = each.edited ? new Date(each.edited).toLocaleString(root.lang, { dateStyle: "short", timeStyle: "short" }) : "";
    groups.get(words().yourWork).push(new Option(time ? `${title} · ${time}` : title, each.id));
  }
  for (const { group, title, key } of spoken().menu) groups.set(group, [...(groups.get(group) ?? []), new Option(title, key)]);
  byId("menu").replaceChildren(...[...groups].filter(([, options]) => options.length).map(([label, options]) => make("optgroup", { label }, ...options)));
  byId("menu").value = choice;
  byId("delete").hidden = !work.edited;
  byId("about").replaceChildren(...prose(exampleOf(work.example)?.about ?? ""));
  works.rememberChoice(choice);
}

// The link leaves the address bar once it is stored, lest a reload bring it back over the edits made since.
async function openLink() {
  if (!location.hash.startsWith("#work=")) return false;
  try {
    const linked = await works.workOf(location.hash);
    open(works.savedWorks().find((each) => each.isFromLink && works.isSameWork(each, linked)) ?? linked);
    if (save()) history.replaceState(null, "", location.pathname + location.search);
    return true;
  } catch (error) {
    tell(words()[error.message] ?? words().damagedLink);
    history.replaceState(null, "", location.pathname + location.search);
    return false;
  }
}

async function share() {
  try {
    const link = new URL(await works.fragmentOf(work), location).href;
    const isCopied = await navigator.clipboard?.writeText(link).then(() => true, () => false);
    tell(isCopied ? words().copied : words().notCopied, link);
  } catch {
    tell(words().hugeLink);
  }
}

// The page's controls

function tell(text, link = "") {
  byId("told").textContent = text;
  byId("banner").hidden = false;
  Object.assign(byId("link"), { value: link, hidden: !link });
  if (link) byId("link").select();
}

function chooseView(view) {
  // A tab that only follows another must not save: its copy may be a few keys behind.
  if (work.edited && view !== work.view) works.saveWork({ ...work, view });
  work.view = view;
  for (const tab of byId("tabs").children) {
    tab.ariaSelected = tab.dataset.view === view;
    tab.tabIndex = tab.dataset.view === view ? 0 : -1;
  }
  byId("view").setAttribute("aria-labelledby", `tab-${view}`);
  panel.clear();
  refresh();
}

function enlarge(editor) {
  for (const name of works.TEXTS) byId(`enlarge-${name}`).ariaPressed = name === editor;
}

function speak(language) {
  root.lang = byId("language").value = language;
  for (const each of document.querySelectorAll("[data-word]")) each.textContent = words()[each.dataset.word];
  for (const each of document.querySelectorAll("[data-label]")) each.ariaLabel = words()[each.dataset.label];
  for (const each of document.querySelectorAll("button[data-label]")) each.title = each.ariaLabel;
  for (const tab of byId("tabs").children) tab.textContent = spoken().views[tab.dataset.view];
  for (const name of works.TEXTS) editors[name].label(words()[name], words()[`${name}Hint`]);
}

function switchTheme() {
  const isDark = root.dataset.theme ? root.dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  root.dataset.theme = isDark ? "light" : "dark";
  works.remember("theme", root.dataset.theme);
  panel.setTheme(root.dataset.theme);
}

const firstExample = () => workFor(spoken().menu[0].key);
const on = (id, type, action) => byId(id).addEventListener(type, action);

on("menu", "change", ({ target }) => open(workFor(target.value) ?? work));
on("new", "click", () => (open(works.newWork()), editors.grammar.view.focus()));
on("delete", "click", () => confirm(words().confirmDelete) && (works.deleteWork(work), open(firstExample())));
on("share", "click", share);
on("close", "click", () => (byId("banner").hidden = true));
on("theme", "click", switchTheme);
on("run", "click", () => run("output"));
on("allow", "click", () => run(work.view));
on("stop", "click", () => (checker.stop(), runner.stop()));
for (const name of ["extension", "method"]) on(name, "change", ({ target }) => change({ [name]: target.value }));
for (const name of works.TEXTS) on(`enlarge-${name}`, "click", ({ target }) => enlarge(target.ariaPressed === "true" ? null : name));
on("enlarge-messages", "click", ({ target }) => (target.ariaPressed = target.ariaPressed !== "true"));
on("language", "change", ({ target }) => {
  works.remember("language", target.value);
  speak(target.value);
  listWorks();
  refresh();
});
on("tabs", "click", ({ target }) => target.dataset.view && chooseView(target.dataset.view));
on("tabs", "keydown", (event) => {
  const tabs = [...byId("tabs").children], at = tabs.indexOf(event.target);
  const tab = tabs.at({ ArrowLeft: at - 1, ArrowRight: (at + 1) % tabs.length, Home: 0, End: -1 }[event.key] ?? Infinity);
  if (!tab) return;
  event.preventDefault();
  tab.focus();
  chooseView(tab.dataset.view);
});
addEventListener("keydown", (event) => event.key === "Enter" && (event.ctrlKey || event.metaKey) && mayRun && run("output"));
addEventListener("hashchange", openLink);
// Another tab has the same work open: follow its edits, or the next key here would undo them.
addEventListener("storage", () => {
  const saved = works.savedWork(work.id);
  if (saved && !works.isSameWork(saved, work)) open(saved);
});

const wishes = [works.recall("language"), site.language === "en" && navigator.language.slice(0, 2), site.language];
speak(wishes.find((each) => Object.hasOwn(site.spoken, each)));
if (works.recall("theme")) root.dataset.theme = works.recall("theme");
starter.then(() => (isStarted = true), () => {});
byId("unserved").remove();
byId("app").hidden = false;
if (!(await openLink())) open(workFor(works.lastChoice()) ?? firstExample());
