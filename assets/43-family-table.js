// Editing the family as a table.
(() => {
  const BLANK = "none", CLICK_MS = 1000;
  let pressedAt = -Infinity;
  document.addEventListener("pointerup", () => (pressedAt = performance.now()), true);
  document.addEventListener("keydown", () => (pressedAt = -Infinity), true);

  function cellAction({ colId, data, value }) {
    const action = { do: "set", row: Number(data.key) };
    const [, part, number] = /^(type|age)(\d+)$/.exec(colId) ?? [];
    if (!part) return { ...action, field: colId, value: colId === "proband" ? value === "yes" : value };
    const cancers = [];
    for (let n = 1; `type${n}` in data; n++) cancers.push([data[`type${n}`] ?? BLANK, data[`age${n}`]]);
    // An age typed beside no type is still a cancer.
    if (part === "age" && value && cancers[number - 1][0] === BLANK) cancers[number - 1][0] = "unknown";
    return { ...action, field: "cancers", value: cancers };
  }

  window.mpcFamily.cellChanged = (change) => window.mpcFamily.send(cellAction(change));

  // The grid's own list needs a second click to open, and cannot be chosen from by typing.
  function FamilyChoice({ options, value, onValueChange, eventKey, colDef, stopEditing }) {
    const { createElement, useEffect, useRef } = window.React;
    const list = useRef(), typed = useRef(""), byKeyboard = useRef(false);

    function type(key) {
      if (key?.length !== 1) return false;
      typed.current += key.toLowerCase();
      const found = options.find(([, label]) => label.toLowerCase().startsWith(typed.current));
      if (found) onValueChange(found[0]);
      return true;
    }

    useEffect(() => {
      list.current.focus();
      if (type(eventKey) || performance.now() - pressedAt > CLICK_MS) return;
      try {
        list.current.showPicker();
      } catch {
        // In a browser that cannot open it, a second click does.
      }
    }, []);

    const events = {
      onKeyDown(event) {
        byKeyboard.current = true;
        if (type(event.key)) event.preventDefault();
      },
      onPointerDown: () => (byKeyboard.current = false),
      onChange(event) {
        onValueChange(event.target.value);
        if (!byKeyboard.current) stopEditing(true);
      },
    };
    return createElement(
      "select",
      { ref: list, value, className: "family-choice", "aria-label": colDef.headerName, ...events },
      options.map(([key, label]) => createElement("option", { key, value: key }, label)),
    );
  }
  window.dashAgGridFunctions = Object.assign(window.dashAgGridFunctions ?? {}, { FamilyChoice });
})();
