// The table of everyone's results: its order, and the selected person's row.
(() => {
  const { tab } = window.mpcFamily;
  const holder = () => document.getElementById("family-results");
  const names = new Intl.Collator(undefined, { numeric: true });
  let order = null;

  // People with no value go last, whichever way the column runs.
  function sort() {
    const body = holder().querySelector("tbody");
    if (!body || !order) return;
    const { column, descending } = order;
    const valueOf = (row) => [...row.cells].find((cell) => cell.dataset.column === column)?.dataset.order ?? "";
    const compare = (one, other) => (column === "id" ? names.compare(one, other) : one - other) * (descending ? -1 : 1);
    const rows = [...body.rows].map((row) => [valueOf(row), row]);
    rows.sort(([one], [other]) => (one === "") - (other === "") || compare(one, other));
    body.append(...rows.map(([, row]) => row));
    for (const heading of holder().querySelectorAll("thead th")) {
      if (heading.dataset.column === column) heading.setAttribute("aria-sort", descending ? "descending" : "ascending");
      else heading.removeAttribute("aria-sort");
    }
  }

  document.addEventListener("family-replaced", () => (order = null));
  document.addEventListener("family-results", ({ detail }) => {
    holder().innerHTML = detail.markup; // the server escapes every name in it
    sort();
  });
  document.addEventListener("family-painted", () => {
    holder().querySelector("[aria-current]")?.removeAttribute("aria-current");
    holder().querySelector(`[data-row="${Number(tab.row ?? -1)}"]`)?.setAttribute("aria-current", true);
  });
  document.addEventListener("click", ({ target }) => {
    const column = target.closest?.("#family-results thead th")?.dataset.column;
    if (!column) return;
    order = { column, descending: order?.column === column ? !order.descending : column !== "id" };
    sort();
  });
})();
