// Gathers the chosen files in the browser, so that one that is too large gets a message and is never sent.
window.dash_clientside = window.dash_clientside || {};
window.dash_clientside.upload = {
  gather(contents, secondContents, names, secondName, before, mostBytes) {
    const isSecond = !contents;
    if (isSecond && !secondContents) throw window.dash_clientside.PreventUpdate;
    const file = (name, url) => ({ name, base64: url.slice(url.indexOf(",") + 1).replace(/^data:$/, "") });
    // The new table of cancers replaces an earlier one; of three files, the first and the last stay.
    const kept = ((before && before.files) || []).filter((_, index) => index !== 1);
    const files = isSecond
      ? [...kept, file(secondName, secondContents)]
      : contents.map((url, index) => file(names[index], url));
    const sizes = files.map((one) => 0.75 * one.base64.length);
    const tooLarge = sizes.reduce((sum, size) => sum + size, 0) > mostBytes + 4;
    // Emptying the choosers lets the same file be chosen again once it has been corrected.
    return [{ files: tooLarge ? [] : files, tooLarge, isSecond, at: Date.now() }, null, null];
  },
};
