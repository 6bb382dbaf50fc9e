window.dash_clientside = Object.assign(window.dash_clientside || {}, {
  validation: {
    // The server has worded every threshold; this picks one, and moves the ROC curve's last trace to it.
    moveThreshold(value, thresholds, figure) {
      const chosen = Number(value);
      const marker = { ...figure.data.at(-1), x: [1 - thresholds.specificity[chosen]], y: [thresholds.sensitivity[chosen]] };
      return [thresholds.sentences[chosen], { ...figure, data: [...figure.data.slice(0, -1), marker] }];
    },
  },
});
