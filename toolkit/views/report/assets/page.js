// What the scripts share, and the page's own controls. Text only ever enters the page as text.
"use strict";

const byId = (id) => document.getElementById(id);
const all = (selector, root = document) => [...root.querySelectorAll(selector)];
const data = JSON.parse(byId("data").textContent);

function make(tag, className, ...children) {
  const element = document.createElement(tag);
  if (className) element.className = className;
  element.append(...children);
  return element;
}

// Scrolls one box, and never the page, until the element shows.
function reveal(element, box, margin = 48) {
  const inner = element.getBoundingClientRect(), outer = box.getBoundingClientRect();
  if (inner.top < outer.top + margin || inner.bottom > outer.bottom - margin / 2)
    box.scrollTop += inner.top - outer.top - outer.height / 2;
  if (inner.left < outer.left + 2 * margin || inner.right > outer.right - margin / 2)
    box.scrollLeft += inner.left - outer.left - outer.width / 2;
}

// A function that gives a class to some elements, and takes it from those that it gave it to before.
function highlighter(className) {
  let lit = [];
  return (elements) => {
    for (const element of lit) element.classList.remove(className);
    lit = elements.filter(Boolean);
    for (const element of lit) element.classList.add(className);
  };
}

// Empty cells may be merged.
function cellAt(row, column) {
  let at = -1;
  return column === null ? null : [...row.cells].find((cell) => (at += cell.colSpan) > column);
}

// Over a cell of a table, the rules that it names.
function explainCells(sheet, article) {
  if (sheet.classList.contains("written-out")) return;
  const rules = new Map(all(".numbered li", article).map((item) => [item.dataset.number, item.textContent]));
  const pattern = sheet.querySelector("thead .nonterminal") ? /(?<=r)\d\w*/g : /\d+/g;
  sheet.addEventListener("mouseover", ({ target }) => {
    const cell = target.closest("td");
    if (cell) cell.title = (cell.textContent.match(pattern) ?? []).map((n) => `${n}. ${rules.get(n)}`).join("\n");
  });
}

for (const article of all("article.table")) explainCells(article.querySelector(".sheet"), article);

byId("theme")?.addEventListener("click", () => {
  const root = document.documentElement;
  const isDark = root.dataset.theme ? root.dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  root.dataset.theme = isDark ? "light" : "dark";
});

for (const picture of all(".picture"))
  picture.addEventListener("click", ({ target }) => target.closest("a") || picture.classList.toggle("enlarged"));

addEventListener("beforeprint", () => {
  const closed = all("details.printed:not([open])");
  for (const details of closed) details.open = true;
  for (const table of all(".sheet table")) table.style.setProperty("--fit", Math.min(1, 680 / table.offsetWidth));
  addEventListener("afterprint", () => closed.forEach((details) => (details.open = false)), { once: true });
});
