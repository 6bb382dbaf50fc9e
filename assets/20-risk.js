window.dash_clientside = Object.assign(window.dash_clientside || {}, {
  risk: {
    shownFields: (genotype, prior, cancers, ages) => [
      genotype !== "unknown",
      prior !== "typed",
      ages.map((_, index) => index >= Number(cancers)),
    ],
    edited: () => true,
    // The server's answer clears this class, so a result never outlives its inputs, even if the server is down.
    awaiting: () => "awaiting",
    firstCancerAge: (cancers, ages) => {
      const typed = ages.slice(0, Number(cancers)).map((age) => parseFloat(String(age).replace(",", ".")));
      const first = Math.min(...typed);
      return first >= 0 && first <= 125 ? String(first) : window.dash_clientside.no_update;
    },
  },
});
