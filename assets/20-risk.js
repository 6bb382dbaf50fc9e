(() => {
  const dash = (window.dash_clientside ??= {});
  const focusSoon = (find, tries = 40) =>
    requestAnimationFrame(() => (find() ? find().focus() : tries && focusSoon(find, tries - 1)));

  dash.risk = {
    shownFields: (genotype, prior, sex, mastectomy) => [
      genotype !== "unknown",
      prior !== "typed",
      sex !== "female",
      mastectomy === "none",
      mastectomy !== "both",
    ],
    // A row's number is the click that added it, so no number comes twice.
    cancerRows: (added, _removals, rows, blankRow) => {
      const { triggered, triggered_id: pressed } = dash.callback_context;
      if (pressed === "risk-add-cancer") {
        focusSoon(() => document.getElementById(JSON.stringify({ index: added, "risk-cancer": "type" })));
        return [...rows, JSON.parse(blankRow.replaceAll('"ROW"', added))];
      }
      if (!triggered[0]?.value) return dash.no_update;
      document.getElementById("risk-add-cancer").focus();
      return rows.filter((row) => row.props.id.index !== pressed.index);
    },
    edited: () => true,
    // The server's answer clears this class, so a result never outlives its inputs, even if the server is down.
    awaiting: () => "awaiting",
    firstCancerAge: (ages) => {
      const first = Math.min(...ages.map((age) => parseFloat(String(age).replace(",", "."))));
      return first >= 0 && first <= 125 ? String(first) : dash.no_update;
    },
  };
})();
