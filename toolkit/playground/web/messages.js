// The list of messages, and the same in the editors. Each stage of the work adds its own.

import { byId, make } from "./dom.js";

const SEVERITIES = ["error", "warning", "note"];
const short = (text) => String(text).slice(0, 5000);

export class Messages {
  #editors;
  #words;
  #onMethodWritten;
  #messages = [];
  #verdicts = [];
  #isStale = false;

  constructor(editors, words, onMethodWritten) {
    this.#editors = editors;
    this.#words = words;
    this.#onMethodWritten = onMethodWritten;
  }

  // The list keeps its height until every stage has answered, or the view below would jump.
  outdate() {
    this.#isStale = true;
    byId("messages").ariaBusy = true;
    byId("messages").style.height ||= `${byId("messages").offsetHeight}px`;
  }

  settle() {
    byId("messages").style.height = "";
  }

  clear() {
    this.outdate();
    this.settle();
    byId("messages").replaceChildren();
  }

  // Only a worker that runs no code may offer to edit the texts.
  add({ messages = [], verdicts = [], colours = {} }, mayFix = false) {
    if (this.#isStale) [this.#messages, this.#verdicts, this.#isStale] = [[], [], false];
    for (const { severity, text, help, where, place, fixes } of messages.slice(0, 100)) {
      if (this.#messages.some((each) => each.text === text && each.where === where)) continue;
      this.#messages.push({
        severity: SEVERITIES.includes(severity) ? severity : "note",
        text: short(text), help: short(help), where: short(where),
        place: Array.isArray(place) && Object.hasOwn(this.#editors, place[0]) ? place : null,
        fixes: mayFix ? fixes : [],
      });
    }
    this.#verdicts.push(...verdicts.slice(0, 2).map(short));
    for (const [name, editor] of Object.entries(this.#editors)) {
      if (colours[name]) editor.colour(colours[name]);
      editor.underline(this.#messages.filter(({ place }) => place?.[0] === name), (message) => this.#body(message));
    }
    const ranked = this.#messages.toSorted((a, b) => (b.severity === "error") - (a.severity === "error"));
    const lastLine = make("li", { className: "verdicts" }, ...this.#verdicts.map((text) => make("span", {}, text)));
    byId("messages").replaceChildren(...ranked.map((message) => this.#item(message)), lastLine);
    byId("messages").ariaBusy = false;
    if (byId("messages").scrollHeight > byId("messages").clientHeight) this.settle();
  }

  #item(message) {
    const { severity, where, place } = message;
    const onclick = () => this.#editors[place[0]].select(...place.slice(1));
    const location = place ? make("button", { className: "where", onclick }, where) : make("span", {}, where);
    const heading = make("span", { className: "heading" }, make("b", {}, this.#words()[severity]), " ", location, " ");
    return make("li", { className: severity }, this.#body(message, heading));
  }

  #body(message, heading = "") {
    const buttons = message.fixes.map(({ title, edits }) => make("button", { className: "fix", onclick: () => this.#fix(edits) }, title));
    return make("div", {}, heading, message.text, make("div", {}, ...buttons), message.help ? make("pre", {}, message.help) : "");
  }

  #fix(edits) {
    if (this.#isStale) return;
    for (const [name, editor] of Object.entries(this.#editors)) editor.replace(edits.filter(({ place }) => place[0] === name));
    if (edits.some(({ text }) => text.includes("%method"))) this.#onMethodWritten(); // or the menu would overrule the fix
    this.#editors[edits[0].place[0]].view.focus();
  }
}
