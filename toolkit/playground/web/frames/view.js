// Shows one part of the report. It comes from a worker where anybody's code may have run, so it is copied
// element by element, and only what can neither load, run nor lead anywhere is kept.

const ELEMENTS = new Set(`a article b br button code details div h1 h2 h3 header input li mark ol output p pre section
  small span summary table tbody td template th thead tr
  svg g circle ellipse line path polygon polyline rect text title tspan`.split(/\s+/));
const ATTRIBUTES = new RegExp(`^(${`aria-[a-z]+ data-[a-z]+ class colspan id lang max min open role tabindex title type value
  c[xy] d d[xy] fill(-[a-z]+)? font-[a-z]+ height opacity points r[xy]? stroke(-[a-z]+)? style text-anchor textLength
  lengthAdjust transform viewBox width [xy][12]? xml:space`.split(/\s+/).join("|")})$`);

function inertCopy(node) {
  if (node.nodeType === Node.TEXT_NODE) return node.data;
  if (!ELEMENTS.has(node.localName)) return "";
  const copy = document.createElementNS(node.namespaceURI, node.localName);
  for (const { name, namespaceURI, value } of node.attributes) {
    if (ATTRIBUTES.test(name)) copy.setAttributeNS(namespaceURI, name, value);
    else if (name.endsWith("href") && value.startsWith("#")) copy.setAttribute("data-target", value.slice(1));
  }
  for (const child of (node.content ?? node).childNodes) (copy.content ?? copy).append(inertCopy(child));
  return copy;
}

function startLinks() {
  for (const link of document.querySelectorAll("a[data-target]")) {
    const target = document.getElementById(link.dataset.target);
    if (!target) continue;
    link.setAttribute("role", "link");
    link.setAttribute("tabindex", "0");
    const follow = () => {
      scrollBy(0, target.getBoundingClientRect().top - 16);
      target.animate({ backgroundColor: ["#ffd84d66", "transparent"] }, 1500);
    };
    link.addEventListener("click", follow);
    link.addEventListener("keydown", ({ key }) => key === "Enter" && follow());
  }
}

addEventListener("message", ({ source, data: { html, data, language, theme, scroll }, ports: [port] }) => {
  if (source !== parent) return;
  const root = document.documentElement;
  if (theme) root.dataset.theme = theme;
  if (!port) return;
  root.lang = language;
  const parsed = Object.assign(document.createElement("template"), { innerHTML: html });
  document.body.prepend(Object.assign(document.createElement("div"), { id: "data", hidden: true, textContent: data }));
  document.querySelector("main").append(...[...parsed.content.childNodes].map(inertCopy));
  try {
    startLinks();
    startReport();
    scrollTo(0, scroll);
  } finally {
    addEventListener("scroll", () => port.postMessage(scrollY));
    port.postMessage(scroll);
  }
});
