// Choosing a member of a set opens, below its row, the chain of rules that brings it there.

function chainOf(button) {
  const { sets, rules, why, vanishing } = data.reasons;
  const row = button.closest("tr"), symbol = Number(row.dataset.symbol), family = button.parentElement.cellIndex - 2;
  if (family < 0) return vanishing[symbol].map((rule, n) => [n ? "" : `${row.cells[0].textContent} ⇒* ε`, "", rules[rule]]);
  const chain = [];
  for (let set = 2 * symbol + family; set !== null; ) {
    const [source, rule] = why[set][button.value];
    chain.unshift([`${button.textContent} ∈ ${sets[set]}`, source === null ? "—" : `${sets[source]} ⊆ ${sets[set]}`, rules[rule]]);
    set = source;
  }
  return chain;
}

if (data.reasons) {
  const choose = highlighter("chosen");
  byId("members").addEventListener("click", ({ target }) => {
    if (!target.matches("button")) return;
    const wasOpen = target.classList.contains("chosen");
    document.querySelector("tr.why")?.remove();
    choose(wasOpen ? [] : [target]);
    if (wasOpen) return;
    const why = byId("why").content.firstElementChild.cloneNode(true);
    for (const step of chainOf(target)) why.querySelector("tbody").append(make("tr", "", ...step.map((text) => make("td", "", text))));
    target.closest("tr").after(why);
  });
}
