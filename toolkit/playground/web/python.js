// The page's side of a worker. Nothing that a worker sends is trusted, once a spec's code has run there.

import { keepSnapshot, keptSnapshot } from "./snapshots.js";

const FILES = ["python.zip", ...["pyodide.mjs", "pyodide.asm.mjs", "pyodide.asm.wasm", "python_stdlib.zip", "pyodide-lock.json", "viz.js"].map((name) => `vendor/${name}`)];
const MOST_OUTPUT = 100_000; // characters, for one request
const STACK_OVERFLOW = /call stack size|too much recursion/;
const PATIENCE = 1500; // milliseconds, with a request whose answer nobody wants any more

// Why a request has no answer: "outdated", "stopped", "flooded", "tooDeep", "crashed" or "notLoaded".
export class Interruption extends Error {
  constructor(kind, reason = "") {
    super(reason);
    this.kind = kind;
  }
}

export async function fetchFile(name) {
  const response = await fetch(new URL(name, import.meta.url));
  if (!response.ok) throw new Error(`${name}: ${response.status} ${response.statusText}`);
  return response;
}

export function sandboxedFrame(html) {
  const frame = document.createElement("iframe");
  frame.sandbox = "allow-scripts";
  frame.srcdoc = html;
  return frame;
}

// Gives a function that starts a worker, as {frame, port}.
export async function prepareWorkers(frameHtml) {
  const contents = Promise.all(FILES.map(async (name) => [name, await (await fetchFile(name)).arrayBuffer()]));
  const [source, entries] = await Promise.all([fetchFile("worker.js").then((response) => response.text()), contents]);
  const files = Object.fromEntries(entries);

  function start(snapshot) {
    const frame = sandboxedFrame(frameHtml), { port1: port, port2 } = new MessageChannel();
    frame.hidden = true;
    frame.addEventListener("load", () => frame.contentWindow.postMessage(source, "*", [port2]), { once: true });
    document.body.append(frame);
    port.postMessage({ files, snapshot });
    return { frame, port };
  }

  const kept = await keptSnapshot();
  if (kept) return () => start(kept);
  const unused = [start()];
  const { data } = await new Promise((resolve) => (unused[0].port.onmessage = resolve));
  if (!data.snapshot) throw new Error(data.failure);
  keepSnapshot(data.snapshot);
  return () => unused.pop() ?? start(data.snapshot);
}

// One request at a time. A new one outdates the others, and a worker that is slow to drop them is replaced.
export class Python {
  #starter;
  #worker = null;
  #running = null;
  #next = null;
  #deadline = null;

  constructor(starter) {
    this.#starter = starter;
    starter.then((start) => (this.#worker ??= start()), () => {}); // `ask` tells of a failure
  }

  ask(request, onOutput = () => {}) {
    this.outdate();
    return new Promise((resolve, reject) => {
      this.#next = { request, onOutput, resolve, reject, room: MOST_OUTPUT };
      this.#starter.then((start) => this.#proceed(start), (error) => reject(new Interruption("notLoaded", error.message)));
    });
  }

  outdate() {
    this.#interrupt(new Interruption("outdated"));
    if (this.#running) this.#deadline ??= setTimeout(() => this.#dismiss(), PATIENCE);
  }

  stop() {
    this.#interrupt(new Interruption("stopped"));
    if (this.#running) this.#dismiss();
  }

  // The next request goes to a worker that has seen nothing.
  forget() {
    this.#interrupt(new Interruption("outdated"));
    this.#dismiss();
  }

  #interrupt(interruption) {
    for (const task of [this.#running, this.#next]) task?.reject(interruption);
    if (this.#running) this.#running.onOutput = () => {};
    this.#next = null;
  }

  #dismiss() {
    if (this.#worker) {
      this.#worker.port.onmessage = null;
      this.#worker.port.close();
      this.#worker.frame.remove();
    }
    this.#worker = null;
    this.#finish();
  }

  #finish() {
    clearTimeout(this.#deadline);
    this.#running = this.#deadline = null;
    if (this.#next) this.#starter.then((start) => this.#proceed(start));
  }

  #proceed(start) {
    if (this.#running || !this.#next) return;
    this.#worker ??= start();
    this.#worker.port.onmessage = ({ data }) => this.#hear(data ?? {});
    [this.#running, this.#next] = [this.#next, null];
    this.#worker.port.postMessage(JSON.stringify(this.#running.request));
  }

  #hear({ answer, failure, stream, text }) {
    const task = this.#running;
    if (!task) return this.#dismiss();
    try {
      if (typeof text === "string") {
        task.onOutput(stream === "stderr", text.slice(0, task.room));
        if ((task.room -= text.length || 1) < 0) throw new Interruption("flooded");
      } else if (typeof answer === "string") {
        task.resolve(JSON.parse(answer));
        this.#finish();
      } else throw new Interruption(STACK_OVERFLOW.test(failure) ? "tooDeep" : "crashed", String(failure).slice(0, 300));
    } catch (error) {
      task.reject(error instanceof Interruption ? error : new Interruption("crashed", error.message));
      this.#dismiss();
    }
  }
}
