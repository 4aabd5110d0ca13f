// Shows one frame at a time: the action, the input, the stack, the cell of the table and the tree so far.

function svgElement(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

const LEVEL = 42;

// Subtrees slide together until their outlines touch. An outline has the left and right edge of each level.
// The trees of a forest stay `apart`: none reaches under another.
function arrange(nodes, partsOf, apart) {
  const outline = [];
  const placed = nodes.map((node) => {
    const { label, below } = partsOf(node), half = [...label].length * 3.95 + 7, inner = arrange(below, partsOf);
    const own = [[-half, half], ...inner.outline];
    const edge = (level) => (apart ? Math.max(...outline.flat()) : outline[level]?.[1] ?? -Infinity);
    const x = Math.max(0, ...own.map(([left], level) => edge(level) + 6 - left));
    own.forEach(([left, right], level) => (outline[level] = [outline[level]?.[0] ?? left + x, right + x]));
    return { node, label, half, x, children: inner.placed };
  });
  const middle = (placed.at(-1)?.x ?? 0) / 2;
  for (const each of placed) each.x -= middle;
  return { placed, outline: outline.map(([left, right]) => [left - middle, right - middle]) };
}

function drawGrowth(frame, time) {
  const { roots, isOpen } = treeWindow(frame, time), used = topOf(frame.stack, frame.used).map(({ node }) => node);
  const { placed, outline } = arrange(roots, (node) => {
    const isDone = node.opened <= time, label = [...((isDone && node.text) || node.label)];
    return { label: label.length > 16 ? label.slice(0, 15).join("") + "…" : label.join(""), below: isDone && isOpen(node) ? node.children : [] };
  }, true);
  const shapes = [];
  let edges = "";

  function draw({ node, label, half, x: offset, children }, origin, y) {
    const x = origin + offset, isDone = node.opened <= time;
    for (const child of children) edges += `M${x} ${y + 11}L${x + child.x} ${y + LEVEL - 11}`;
    if (isDone && node.children.length && !children.length) edges += `M${x} ${y + 11}l12 13h-24z`;
    const role = node.isSign ? "sign" : node.isTerminal ? "terminal" : "nonterminal";
    const marks = [role, !isDone && "pending", used.includes(node) && "used", node === frame.focus && "focus"];
    const box = svgElement("rect", { x: x - half, y: y - 11, width: 2 * half, height: 22, rx: 5 });
    shapes.push(svgElement("g", { class: marks.filter(Boolean).join(" ") }, box, svgElement("text", { x, y: y + 4.5 }, label)));
    for (const child of children) draw(child, x, y + LEVEL);
  }

  const left = Math.min(0, ...outline.flat()) - 4, width = Math.max(0, ...outline.flat()) + 4 - left;
  for (const root of placed) draw(root, -left, 14);
  const svg = svgElement("svg", { viewBox: `0 0 ${width} ${outline.length * LEVEL + 1}` }, svgElement("path", { d: edges }), ...shapes);
  svg.style.width = `clamp(${0.8 * width}px, 100%, ${width}px)`;
  byId("growth").replaceChildren(svg);
  if (svg.querySelector(".focus")) reveal(svg.querySelector(".focus"), byId("growth"));
}

function drawStack(frame) {
  const entries = topOf(frame.stack, 60);
  const items = entries.map(({ node, state }, depth) => {
    const symbol = make("span", node?.isTerminal ? "terminal" : "nonterminal", node?.label ?? "");
    return make("li", depth < frame.used ? "used" : "", symbol, ...(state === undefined ? [] : [make("b", "", String(state))]));
  });
  byId("stack").replaceChildren(...items, ...(entries.at(-1).rest ? [make("li", "", "⋮")] : []));
}

function startStepper(machine) {
  const frames = (machine.isLr ? replayLr : replayLl)(machine);
  const article = all("article.table").at(-1), sheet = article.querySelector(".sheet").cloneNode(true);
  const table = sheet.firstElementChild, lightCells = highlighter("current"), lightHeads = highlighter("lit");
  const lightToken = highlighter("current");
  const tape = machine.tokens.map(([text, name]) => make("span", "", text, make("small", "", name.toLowerCase() === text.toLowerCase() ? "" : name)));

  function show(time) {
    const frame = frames[time];
    const values = { ...frame, next: machine.tokens[frame.position][1], rule: machine.rules[frame.rule].text };
    const fails = !["expand", "match", "shift", "reduce", "accept"].includes(frame.action);
    byId("action").textContent = machine.phrases[frame.action].replace(/\{(\w+)\}/g, (_, name) => values[name]);
    byId("stepper").className = fails ? "fails" : frame.action;
    lightToken([tape[frame.position]]);
    reveal(tape[frame.position], byId("tape"));
    const cells = frame.cells.map(([row, column]) => cellAt(table.rows[row + 1], column));
    lightCells(cells);
    lightHeads(frame.cells.flatMap(([row, column]) => [table.rows[row + 1].cells[0], cellAt(table.rows[0], column)]));
    if (cells[0]) reveal(cells[0], sheet, table.tHead.offsetHeight + 24);
    drawStack(frame);
    drawGrowth(frame, time);
  }

  byId("tape").append(...tape);
  byId("cells").append(sheet);
  explainCells(sheet, article);
  const move = startControls(byId("stepper"), "", frames.length, show);
  tape.forEach((token, index) =>
    token.addEventListener("click", () => move((frames.findIndex(({ position }) => position >= index) + 1 || Infinity) - 1)));
}

if (data.stepper) startStepper(data.stepper);
