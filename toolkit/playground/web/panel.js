// What shows under the tabs: a notice, a program's output as text, or a part of the report in a frame of its own.

import { byId, make, prose } from "./dom.js";
import { sandboxedFrame } from "./python.js";

export class Panel {
  #box = byId("view");
  #frameHtml;
  #coming = null; // a frame that shows only once it is filled, so that nothing flickers
  #output = null;
  #scroll = 0;

  constructor(frameHtml) {
    this.#frameHtml = frameHtml;
  }

  outdate() {
    this.#coming?.remove();
    this.#coming = this.#output = null;
    this.#box.ariaBusy = true;
  }

  clear() {
    this.outdate();
    this.#box.replaceChildren();
    this.#scroll = 0;
  }

  get hasOutput() {
    return this.#output !== null;
  }

  print(isError, text) {
    if (!this.#output) this.#box.replaceChildren((this.#output = make("pre", { id: "output", tabIndex: 0 })));
    this.#box.ariaBusy = false;
    const className = isError ? "stderr" : "", last = this.#output.lastChild;
    if (last?.className === className && last.firstChild.length < 2000) last.firstChild.appendData(text);
    else this.#output.append(make("span", { className }, new Text(text)));
  }

  // After the output, if there is some.
  notice(text) {
    if (!this.#output) this.#box.replaceChildren();
    if (text) this.#box.append(make("p", { className: "notice" }, ...prose(text)));
    this.#box.ariaBusy = false;
  }

  show(html, data, title) {
    const frame = (this.#coming = sandboxedFrame(this.#frameHtml)), { port1, port2 } = new MessageChannel();
    const { lang: language, dataset: { theme } } = document.documentElement;
    Object.assign(frame, { title, className: "coming" });
    frame.addEventListener("load", () => frame.contentWindow.postMessage({ html, data, language, theme, scroll: this.#scroll }, "*", [port2]), { once: true });
    port1.onmessage = ({ data: scroll }) => {
      if (frame.isConnected) this.#scroll = scroll;
      if (frame !== this.#coming) return;
      for (const other of [...this.#box.children]) if (other !== frame) other.remove();
      frame.className = "";
      this.#coming = null;
      this.#box.ariaBusy = false;
    };
    this.#box.append(frame);
  }

  setTheme(theme) {
    for (const frame of this.#box.querySelectorAll("iframe")) frame.contentWindow.postMessage({ theme }, "*");
  }
}
