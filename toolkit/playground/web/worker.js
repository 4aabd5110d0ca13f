// Python, in a worker that can fetch nothing: the page hands it every file. The first worker starts from scratch,
// and gives the page a copy of its memory before it has seen any work. Later ones start from that copy, at once.
"use strict";

const moduleOf = (bytes) => import(URL.createObjectURL(new Blob([bytes], { type: "text/javascript" })));

// Python cannot be interrupted to send what it has printed. So writes go at once, but in batches while they pour in.
function outputTo(port) {
  let waiting = { stream: "", text: "" }, credit = 0, sent = 0;
  function flush() {
    if (waiting.text) port.postMessage(waiting);
    waiting.text = "";
    sent = performance.now();
  }
  function write(stream, text) {
    if (stream !== waiting.stream) flush();
    waiting = { stream, text: waiting.text + text };
    if (credit-- > 0 || waiting.text.length > 4000 || performance.now() > sent + 50) flush();
  }
  return { write, flush, begin: () => (credit = 200) };
}

// Python frees a long chain of objects by recursion, and puts the rest off when its C stack runs low. But that stack is
// not the browser's, which would overflow first. So each level of freeing is made to take a good part of the C stack.
function freeChainsInSteps(python) {
  const DEALLOCATOR_SLOT = 52, STACK_FOR_A_LEVEL = 65_536, module = python._module, table = module.wasmTable;
  // All classes that are written in Python share one deallocator.
  const types = python.runPython(`from types import FrameType, TracebackType
[id(each) for each in (type("Any", (), {}), list, tuple, dict, FrameType, TracebackType)]`);
  for (const type of types.toJs()) {
    const slot = module._PyType_GetSlot(type, DEALLOCATOR_SLOT), free = table.get(slot);
    const freeDeeper = (object) => {
      const top = module.stackSave();
      module.stackAlloc(STACK_FOR_A_LEVEL);
      free(object);
      module.stackRestore(top);
    };
    table.set(slot, table.get(module.addFunction(freeDeeper, "vp")));
  }
}

async function startPython(port, output, { files, snapshot }) {
  self.importScripts = undefined; // Pyodide takes a worker that has it for one that cannot import modules
  self.fetch = async (url) => {
    const bytes = files[String(url).replace("pyodide://files/", "vendor/")];
    if (!bytes) throw new TypeError("the playground has no network");
    return new Response(bytes, { headers: { "Content-Type": "application/wasm" } });
  };
  const { default: createModule } = await moduleOf(files["vendor/pyodide.asm.mjs"]);
  const createPyodideModule = async (settings) => {
    const module = await createModule(settings);
    if (snapshot) module._malloc(snapshot.length); // Pyodide does not grow the memory that the copy overwrites
    return module;
  };
  const python = await (await moduleOf(files["vendor/pyodide.mjs"])).loadPyodide({
    indexURL: "pyodide://files/",
    createPyodideModule,
    env: { TOOLKIT_CACHE: "off", PYTHONDONTWRITEBYTECODE: "1" },
    ...(snapshot ? { _loadSnapshot: snapshot } : { _makeSnapshot: true }),
  });
  python.FS.writeFile("/python.zip", new Uint8Array(files["python.zip"]));
  python.runPython("import site, zipfile; zipfile.ZipFile('/python.zip').extractall(site.getsitepackages()[0])");
  if (!snapshot) {
    python.runPython("import toolkit.playground.answers as answers; answers.warm_up()");
    port.postMessage({ snapshot: python.makeMemorySnapshot() });
  }
  freeChainsInSteps(python);
  python.runPython("import random; random.seed()"); // or every copy would draw the same numbers
  const viz = await (await moduleOf(files["vendor/viz.js"])).instance();
  python.pyimport("toolkit.host.dot").lent_dot = (source) => viz.render(source, { format: "svg" }).output ?? "";
  for (const [stream, set] of [["stdout", python.setStdout], ["stderr", python.setStderr]]) {
    const decoder = new TextDecoder();
    const write = (bytes) => (output.write(stream, decoder.decode(bytes, { stream: true })), bytes.length);
    set({ write, isatty: true }); // so that each line comes as it is printed
  }
  python.setStdin({ stdin: () => null });
  return python.globals.get("answers").answer;
}

onmessage = ({ ports: [port] }) => {
  const output = outputTo(port);
  let started;
  port.onmessage = async ({ data }) => {
    try {
      if (data.files) return await (started = startPython(port, output, data));
      output.begin();
      const answer = (await started)(data);
      output.flush();
      port.postMessage({ answer });
    } catch (error) {
      port.postMessage({ failure: String(error.message ?? error).trim().split("\n").at(-1) });
    }
  };
};
