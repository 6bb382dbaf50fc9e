// Dash keeps the old result on the page, and says nothing, when a callback is refused or the server is gone.
(() => {
  const send = window.fetch.bind(window);
  const banner = Object.assign(document.createElement("div"), { className: "notice notice-error request-failed" });
  banner.setAttribute("role", "alert");
  const failed = new Set();
  const NO_ANSWER = "MPC could not answer, so what this page shows may be out of date. Try again, or reload the page.";
  const TOO_LARGE = "That is more data than this page accepts, so nothing was changed.";

  // The banner stays until each callback that failed has worked, or the page has changed.
  function note(request, message) {
    const callback = /"output":"((?:[^"\\]|\\.)*)"/.exec(String(request?.body).slice(0, 5000))?.[1];
    if (message) {
      failed.add(callback);
      banner.textContent = message;
      document.body.append(banner);
      return;
    }
    if (callback?.includes("_pages_content")) failed.clear();
    failed.delete(callback);
    if (!failed.size) banner.remove();
  }

  let leaving = false;
  window.addEventListener("beforeunload", () => {
    leaving = true;
    setTimeout(() => (leaving = false), 2000);
  });

  window.fetch = async (address, request) => {
    if (!String(address).includes("_dash-update-component")) return send(address, request);
    let response;
    try {
      response = await send(address, request);
    } catch (error) {
      if (leaving) return new Promise(() => {}); // a reload cuts requests short, which is no failure
      note(request, NO_ANSWER);
      throw error;
    }
    if (response.status === 401) {
      if (location.pathname.startsWith(mpcUrl("/admin")) && !leaving) location.assign(mpcUrl("/admin?problem=expired"));
      return new Response(null, { status: 204 });
    }
    note(request, response.ok ? null : response.status === 413 ? TOO_LARGE : NO_ANSWER);
    return response;
  };
})();
