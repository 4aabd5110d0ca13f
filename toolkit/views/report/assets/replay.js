// Replays a parser's moves into frames. A frame is the state before a move: its stack is a linked list of the tree's
// nodes, and `cells` are the places of the table that it looks at. A node has its children from the time `opened`.

const emptyWord = () => ({ label: "ε", isSign: true, opened: 0, children: [] });

function replayLl({ start, end, rules, steps, tokens }) {
  const pending = ([label, row], parent) => ({ label, row, parent, isTerminal: row === null, opened: Infinity, children: [] });
  const root = pending(start);
  let stack = { node: root, rest: end === null ? null : { node: pending([end, null]), rest: null } };
  return steps.map(([action, position, rule], time) => {
    const { node, rest } = stack, [text, , column] = tokens[position];
    const cells = node.isTerminal ? [] : [[node.row, column]];
    const frame = { action, position, rule, stack, cells, top: node.label, focus: node, used: 1, roots: [root] };
    if (action === "match") {
      Object.assign(node, { opened: time + 1, text });
      stack = rest;
    } else if (action === "expand") {
      const children = rules[rule].body.map((symbol) => pending(symbol, node));
      Object.assign(node, { opened: time + 1, children: children.length ? children : [emptyWord()] });
      stack = children.reduceRight((below, child) => ({ node: child, rest: below }), rest);
    }
    return frame;
  });
}

function replayLr({ rules, steps, tokens }) {
  let stack = { state: 0, node: null, rest: null };
  return steps.map(([action, position, rule, to]) => {
    const [text, name, column] = tokens[position];
    const frame = { action, position, rule, to, stack, cells: [[stack.state, column]], top: stack.state, focus: stack.node, used: 0 };
    if (action === "shift") {
      stack = { state: to, node: { label: name, text, isTerminal: true, opened: 0, children: [] }, rest: stack };
    } else if (action === "reduce") {
      const children = [];
      for (frame.used = rules[rule].body.length; children.length < frame.used; stack = stack.rest) children.unshift(stack.node);
      frame.cells.push([stack.state, rules[rule].column]);
      const node = { label: rules[rule].head, opened: 0, children: children.length ? children : [emptyWord()] };
      stack = { state: to, node, rest: stack };
    }
    return frame;
  });
}

function topOf(stack, most) {
  const entries = [];
  for (; stack && entries.length < most; stack = stack.rest) entries.push(stack);
  return entries;
}

// The part of the tree to draw at a time: all of it while it is small, and then what lies around the top of the stack.
function treeWindow(frame, time) {
  const path = [];
  for (let node = frame.focus; node && path.length < 8; node = node.parent) path.unshift(node);
  const isCut = (nodes) => {
    for (const node of nodes) if (node.opened <= time && nodes.push(...node.children.slice(0, 200)) > 150) return true;
    return false;
  };
  let roots = frame.roots ?? topOf(frame.stack, 40).map(({ node }) => node).filter(Boolean).reverse();
  if (!isCut([...roots])) return { roots, isOpen: () => true };
  roots = frame.roots ? (path.length > 1 ? [path[0]] : roots) : roots.slice(-8);
  const open = new Set(path), near = frame.roots && path.length > 1 ? [...path.at(-2).children] : [roots.at(-1)];
  for (const node of near) if (near.length + node.children.length < 30) near.push(...(open.add(node) && node.children));
  return { roots, isOpen: (node) => open.has(node) };
}
