// The tree that folds. A node lights up its text, and a token of the text leads to its leaf.

const sourceBox = document.querySelector("#input .source");
const tokenSpans = sourceBox ? all("[data-token]", sourceBox) : [];
const lightSpans = highlighter("lit"), lightLabel = highlighter("lit");

function lightTokens(first, last, label) {
  const spans = tokenSpans.filter(({ dataset }) => first <= Number(dataset.token) && Number(dataset.token) <= last);
  lightSpans(spans);
  lightLabel([label]);
  return spans[0];
}

function lightsUp(label, first, last) {
  const light = () => {
    const span = lightTokens(first, last, label);
    if (span) reveal(span, sourceBox, 16);
  };
  label.addEventListener("mouseenter", light);
  label.addEventListener("focus", light);
}

function onToken(find) {
  sourceBox.addEventListener("click", ({ target }) => {
    const token = Number(target.dataset.token), label = find(token);
    if (!label) return;
    lightTokens(token, token, label);
    reveal(label, label.closest(".scroll"));
  });
}

function nodesOf(rows) {
  const path = [];
  const nodes = rows.map(([depth, label, first, last, text]) => {
    const node = { label, text, first: first ?? Infinity, last: last ?? -1, children: [], parent: path[depth - 1] };
    node.parent?.children.push(node);
    return (path[depth] = node);
  });
  for (const { parent, first, last } of nodes.slice(1).reverse()) {
    parent.first = Math.min(parent.first, first);
    parent.last = Math.max(parent.last, last);
  }
  return nodes;
}

// A node's children enter the page only when it first opens.
function show(node) {
  const kind = make("span", node.text === undefined ? (node.label === "error" ? "faulty" : "nonterminal") : "sign", node.label);
  if (node.children.length) {
    node.line = make("summary", "", kind);
    node.details = make("details", "", node.line);
    node.line.addEventListener("click", () => fill(node));
  } else {
    node.line = make("div", "leaf", node.text === undefined ? kind : make("span", "terminal", node.text), " ");
    node.line.append(node.text === undefined ? make("span", "sign", "ε") : kind);
    node.line.tabIndex = 0;
  }
  lightsUp(node.line, node.first, node.last);
  return node.details ?? node.line;
}

function fill(node) {
  for (const child of node.children) if (!child.line) node.details.append(show(child));
}

// A browser cannot lay out elements that nest without end.
const DEEPEST = 200;

function unfold(root, most) {
  const pending = [[root, 0]];
  for (const [node, depth] of pending) {
    if (!node.details || depth > DEEPEST || (pending.length > most && node.children.length > 1)) continue;
    fill(node);
    node.details.open = true;
    for (const child of node.children) pending.push([child, depth + 1]);
  }
}

if (data.tree) {
  const nodes = nodesOf(data.tree);
  byId("outline").append(show(nodes[0]));
  unfold(nodes[0], 80);
  byId("unfold").addEventListener("click", () => unfold(nodes[0], Infinity));
  byId("fold").addEventListener("click", () => all("#outline details details").forEach((each) => (each.open = false)));
  onToken((token) => {
    let node = nodes[0];
    for (let depth = 0, child; depth < DEEPEST; depth++, node = child) {
      if (!(child = node.children.find(({ first, last }) => first <= token && token <= last))) break;
      fill(node);
      node.details.open = true;
    }
    return Number.isNaN(token) ? null : node.line;
  });
} else if (byId("tokens")) {
  for (const row of all("#tokens [data-row]")) lightsUp(row, Number(row.dataset.row), Number(row.dataset.row));
  onToken((token) => document.querySelector(`#tokens [data-row="${token}"]`));
}
