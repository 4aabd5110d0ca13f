// Shows one step of the scanner at a time: the action, the input, the state and its move, and the lexemes so far.

// Each step, with where its match starts and the step before it.
function replayWalk(walk) {
  let start = 0, before = null;
  return walk.steps.map(([index, position, state, mark, rule, name]) => {
    const [action, phrase] = walk.actions[index], isFirst = ["start", "resume", "eof"].includes(action);
    if (isFirst) start = position;
    const isTaken = ["match", "none", "eof"].includes(action);
    return (before = { action, phrase, position, state, mark, rule, name: walk.names[name], start, before, isFirst, isTaken });
  });
}

function startWalker(walk) {
  const frames = replayWalk(walk), characters = [...walk.text].map((char) => walk.characters[char]);
  const section = byId("walker"), sheet = section.querySelector(".sheet"), table = sheet.firstElementChild;
  const rows = new Map([...table.rows].slice(1).map((row) => [Number(row.cells[0].textContent), row]));
  const tape = [...characters.map(([shown]) => make("span", "", shown)), make("span", "", " ")];
  const [lightCell, lightHeads, lightShapes, lightHead, lightRead, lightKept, lightMark, lightReturned] =
    ["current", "lit", "here", "head", "read", "kept", "mark", "returned"].map(highlighter);
  const shape = (...states) => section.querySelector(`[data-tag="${states.join("_")}"]`);

  function spelt(from, to) {
    const shown = characters.slice(from, to).map(([each]) => each);
    return (shown.length > 40 ? [...shown.slice(0, 20), "…", ...shown.slice(-19)] : shown).join("");
  }

  function drawWords({ phrase, start, position, state, mark, rule, name, before, isTaken }) {
    const spans = { read: [position - 1, position], next: [position, position + 1], lexeme: [start, position],
      marked: [start, mark], returned: [position, before?.position] };
    const values = { state: String(state), name, rule: make("code", "", walk.rules[rule] ?? "") };
    const field = (key) => (spans[key] ? make("code", "", spelt(...spans[key])) : values[key]);
    const filled = (words) => words.split(/\{(\w+)\}/).map((part, index) => (index % 2 ? field(part) : part));
    byId("scan-action").replaceChildren(...filled(phrase), ...(isTaken && name ? [" ⇒ ", make("b", "", name)] : []));
    byId("scan-mark").replaceChildren(...filled(rule && mark > start ? walk.marked : walk.unmarked));
  }

  function drawTape({ action, start, position, mark, rule, before }) {
    lightHead([tape[position]]);
    lightRead(tape.slice(start, position));
    lightKept(rule ? tape.slice(start, mark) : []);
    lightMark(rule && mark > start ? [tape[mark - 1]] : []);
    lightReturned(["back", "trailing", "reject", "unwanted"].includes(action) ? tape.slice(position, before.position) : []);
    reveal(tape[position], byId("scan-tape"));
  }

  function drawAutomaton({ action, position, state, before }) {
    const hasMoved = action === "move" || action === "accept", row = rows.get(hasMoved ? before.state : state);
    let column = action === "back" ? 0 : null;
    if (hasMoved || action === "jam") column = characters[hasMoved ? position - 1 : position][1];
    const cell = cellAt(row, column);
    lightCell([cell]);
    lightHeads([rows.get(state).cells[0], cellAt(table.rows[0], column)]);
    reveal(cell ?? row.cells[1], sheet, table.tHead.offsetHeight + 24);
    lightShapes([shape(state), hasMoved && shape(before.state, state)]);
    if (shape(state)) reveal(shape(state), section.querySelector(".picture"));
  }

  function drawLexemes(time) {
    const taken = frames.slice(0, time + 1).filter(({ isTaken }) => isTaken).slice(-60).reverse();
    const item = (frame) => make("li", frame === frames[time] ? "used" : "",
      make("span", frame.rule ? "" : "faulty", spelt(frame.start, frame.position)), make("b", "terminal", frame.name));
    byId("lexemes").replaceChildren(...taken.map(item));
  }

  byId("scan-tape").append(...tape);
  const move = startControls(section, "scan-", frames.length, (time) => {
    const frame = frames[time];
    section.className = { match: "accept", none: "fails", jam: "jams" }[frame.action] ?? "";
    drawWords(frame);
    drawTape(frame);
    drawAutomaton(frame);
    drawLexemes(time);
  });
  tape.forEach((cell, index) =>
    cell.addEventListener("click", () => move(frames.findLastIndex(({ isFirst, start }) => isFirst && start <= index))));
}

if (data.walker) startWalker(data.walker);
