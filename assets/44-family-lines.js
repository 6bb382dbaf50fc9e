// Quick entry: the box that takes a line for each relative.
(() => {
  const FEWEST_ROWS = 9;
  const family = window.mpcFamily, { tab, send } = family;
  const box = () => document.getElementById("family-lines");
  let wantsCursor = false;

  // The box grows rather than scrolls, so that each line stays level with what was made of it.
  const fit = () => (box().rows = Math.max(FEWEST_ROWS, box().value.split("\n").length + 1));

  function restore() {
    const waiting = tab.queue.findLast((action) => action.do === "lines");
    const text = waiting?.value ?? tab.workspace.typed?.text ?? "";
    if (box().value !== text) box().value = text;
    fit();
  }

  family.typeMore = () => {
    wantsCursor = true;
    send({ do: "lines", value: "" });
  };

  document.addEventListener("family-opened", restore);
  document.addEventListener("family-edited", () => tab.workspace.typed || restore());
  document.addEventListener("family-painted", () => {
    if (!wantsCursor || tab.queue.length) return;
    wantsCursor = false;
    box().focus();
  });
  document.addEventListener("input", ({ target }) => {
    if (target !== box()) return;
    fit();
    send({ do: "lines", value: target.value });
  });
  document.addEventListener("keydown", (event) => {
    if (event.target !== box() || event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    family.choose({ do: "done" });
  });
})();
