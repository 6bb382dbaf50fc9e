// The family page's link to the server. The tab owns the family, and sends it with a queue of actions.
// Dash's own dispatch drops a call that a newer one overtakes, which would lose an edit. So the two callbacks in
// pages/family.py are called from here, one request at a time.
window.mpcFamily = (() => {
  const STORED = "mpc-family", STORED_SHELF = "mpc-family-shelf", MOST_ACTIONS = 50;
  const PARTS = ["drawing", "person", "everyone", "ranking"];
  const NEED_SHELF = ["switch", "save"];
  const KEEP_RESULTS = ["save", "download", "shade"];
  // Until these are answered, the form and the table may be about someone else.
  const MOVE_PEOPLE = ["select", "add", "remove", "undo", "redo", "switch", "close", "discard"];

  const read = (name) => {
    try {
      return JSON.parse(sessionStorage.getItem(name));
    } catch {
      return null;
    }
  };
  const stored = read(STORED);
  const tab = { workspace: stored?.workspace ?? {}, queue: stored?.queue ?? [], typing: false, row: null, invalid: [] };
  let shelf = read(STORED_SHELF) ?? [];
  let keys = {}, shown = {}, applied = {}, visit = 0, failed = false, painting = 0;
  const busy = new Set(), notStored = new Set();
  const root = () => document.getElementById("family-page");
  const announce = (name, detail) => document.dispatchEvent(new CustomEvent(`family-${name}`, { detail }));

  function store(name, value) {
    try {
      sessionStorage.setItem(name, JSON.stringify(value));
      notStored.delete(name);
    } catch {
      notStored.add(name);
      // An older copy must not come back as if it were the latest.
      if (read(name)) sessionStorage.removeItem(name);
    }
  }
  const storeTab = () => store(STORED, { workspace: tab.workspace, queue: tab.queue });

  async function ask(name, value) {
    const id = `family-${name}-reply`;
    const response = await fetch(mpcUrl("/_dash-update-component"), {
      method: "POST",
      headers: { "Content-Type": "application/json" },
      body: JSON.stringify({
        output: `${id}.data`,
        outputs: { id, property: "data" },
        inputs: [{ id: `family-${name}-request`, property: "data", value }],
      }),
    });
    return (await response.json()).response[id].data;
  }

  function isStale(part) {
    const harmless = (action) => KEEP_RESULTS.includes(action.do) || (action.do === "select" && part !== "person");
    return tab.typing || !tab.queue.every(harmless) || shown[part] !== keys[part];
  }

  // A mark goes on at once, and comes off only after the new content has been painted.
  function mark(mayClear = false) {
    const page = root();
    if (!page) return;
    const toggle = (element, name, on) => (on || mayClear) && element.toggleAttribute(name, on);
    for (const element of page.querySelectorAll("[data-part]")) toggle(element, "data-stale", isStale(element.dataset.part));
    const moving = tab.queue.some((action) => MOVE_PEOPLE.includes(action.do));
    for (const element of page.querySelectorAll("#family-form, #family-table")) toggle(element, "inert", moving);
    toggle(page, "data-busy", tab.queue.length > 0 || PARTS.some(isStale));
    page.toggleAttribute("data-failed", failed);
    page.toggleAttribute("data-not-stored", notStored.size > 0);
    page.toggleAttribute("data-open", Boolean(tab.workspace.draft));
    page.toggleAttribute("data-what-if", Boolean(tab.workspace.what_if));
    if (mayClear) return announce("painted", { moving });
    cancelAnimationFrame(painting);
    painting = requestAnimationFrame(() => (painting = requestAnimationFrame(() => mark(true))));
  }

  function apply(updates) {
    for (const [id, properties] of Object.entries(updates)) {
      if (id === "family-drawing") {
        announce("drawing", properties);
        continue;
      }
      const isNew = ([name, value]) => {
        const text = JSON.stringify(value), same = applied[`${id}.${name}`] === text;
        applied[`${id}.${name}`] = text;
        return !same || name === "value";
      };
      const changed = Object.entries(properties).filter(isNew);
      if (changed.length) window.dash_clientside.set_props(id, Object.fromEntries(changed));
    }
  }

  async function edit(stillHere) {
    const actions = tab.queue.slice(0, MOST_ACTIONS);
    const needed = actions.some((action) => NEED_SHELF.includes(action.do)) ? shelf : [];
    const reply = await ask("edit", { workspace: tab.workspace, shelf: needed, actions, shown });
    tab.queue.splice(0, actions.length);
    Object.assign(tab, { workspace: reply.workspace, row: reply.row, invalid: reply.invalid });
    storeTab();
    if (reply.shelf) store(STORED_SHELF, (shelf = reply.shelf));
    reply.files.forEach((file) => announce("file", file));
    if (!stillHere()) return;
    keys = reply.keys;
    if (reply.replaced) {
      shown = {};
      announce("replaced");
    }
    if (reply.drawn) shown.drawing = keys.drawing;
    // The table already shows the edits that are still queued, and it shows refused ones until it is told otherwise.
    if (tab.queue.some((action) => action.do === "set")) delete reply.updates["family-record"];
    if (actions.some((action) => action.row !== undefined && action.do === "set")) delete applied["family-record.rowData"];
    apply(reply.updates);
    root().setAttribute("data-loaded", "");
  }

  async function results(parts, stillHere) {
    const { draft, ...rest } = tab.workspace, asked = keys;
    const reply = await ask("results", { workspace: { ...rest, draft: { people: draft.people } }, parts });
    for (const [part, updates] of Object.entries(reply)) {
      if (!stillHere() || asked[part] !== keys[part]) continue;
      shown[part] = asked[part];
      apply(updates);
    }
  }

  function run(lane, work) {
    if (busy.has(lane)) return;
    busy.add(lane);
    const started = visit;
    work(() => started === visit && root())
      .catch(() => (failed = true))
      .finally(() => {
        busy.delete(lane);
        advance();
      });
  }

  // The ranking is the slowest part, so it goes last and nothing waits for it.
  function advance() {
    mark();
    if (failed || !root()) return;
    if (tab.queue.length) return run("edit", edit);
    const wanted = PARTS.filter((part) => shown[part] !== keys[part]);
    const quick = wanted.filter((part) => part !== "ranking");
    if (wanted.length) run(quick.length ? "quick" : "slow", (here) => results(quick.length ? quick : wanted, here));
  }

  function send(action) {
    tab.queue.push(action);
    failed = false;
    storeTab();
    advance();
  }

  return {
    tab,
    send,
    mark,
    opened() {
      visit += 1;
      [keys, shown, applied, tab.typing] = [{}, {}, {}, false];
      send({ do: "load" });
    },
    retry(dropQueue) {
      if (dropQueue && !busy.has("edit")) tab.queue.length = 0;
      applied = {};
      send({ do: "load" });
    },
  };
})();
