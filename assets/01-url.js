// What to ask for to reach one of MPC's paths, such as "/admin", when it is served under MPC_PATH_PREFIX.
window.mpcUrl = (path) => {
  const config = JSON.parse(document.getElementById("_dash-config").textContent);
  return config.requests_pathname_prefix.slice(0, -1) + path;
};
