// Keeps each [data-live] region current, and says so when it cannot.

const STALE_AFTER_MS = 15000;
const regions = () => [...document.querySelectorAll("[data-live]")];
const banner = document.getElementById("stale");
let freshAt = new Date();
let events = null;
let isRefreshing = false;
let isBehind = false;
let isPressed = false;

export async function refresh() {
  // News that comes during a refresh may be missing from its answer.
  isBehind = isRefreshing;
  if (isRefreshing) return;
  isRefreshing = true;
  try {
    const response = await fetch(location.href, {
      headers: { "X-Refresh": "1" },
      redirect: "manual",
      signal: AbortSignal.timeout(STALE_AFTER_MS),
    });
    // Signed out or shut out: patients must not stay on the screen.
    if (response.type === "opaqueredirect" || response.status === 403) return location.reload();
    if (!response.ok) return;
    const fresh = new DOMParser().parseFromString(await response.text(), "text/html");
    regions().forEach((region) => replace(region, fresh.getElementById(region.id)));
    freshAt = new Date();
    banner.hidden = true;
  } catch {
    // The banner tells of it, once it has lasted.
  } finally {
    isRefreshing = false;
    if (isBehind) refresh();
  }
}

function replace(region, fresh) {
  const selection = getSelection();
  const isInUse = isPressed || (!selection.isCollapsed && region.contains(selection.anchorNode));
  if (!fresh || isInUse || fresh.innerHTML === region.innerHTML) return;
  const controls = (within) => [...within.querySelectorAll("a, button, summary")];
  const identity = (control) => `${control.getAttribute("href")} ${control.form?.getAttribute("action")} ${control.textContent}`;
  const focused = controls(region).find((control) => control === document.activeElement);
  for (const { id, open } of region.querySelectorAll("details[id]")) fresh.ownerDocument.getElementById(id)?.toggleAttribute("open", open);
  region.replaceChildren(...fresh.childNodes);
  if (focused) controls(region).find((c) => identity(c) === identity(focused))?.focus({ preventScroll: true });
}

// A browser allows a host six connections, so a hidden tab gives its own up.
function listen() {
  events?.close();
  if (document.hidden) return;
  events = new EventSource(`/events?about=${document.body.dataset.stream}&since=${document.body.dataset.since}`);
  events.onmessage = refresh;
}

function watch() {
  if (document.hidden) return;
  if (events?.readyState === EventSource.CLOSED) listen();
  if (new Date() - freshAt > STALE_AFTER_MS) {
    banner.querySelector("time").textContent = freshAt.toLocaleTimeString("pl", { timeZone: "Europe/Warsaw" });
    banner.hidden = false;
  }
}

if (regions().length) {
  addEventListener("pointerdown", () => (isPressed = true));
  for (const name of ["pointerup", "pointercancel", "contextmenu"]) addEventListener(name, () => (isPressed = false));
  document.addEventListener("visibilitychange", () => {
    listen();
    if (!document.hidden) refresh();
  });
  addEventListener("online", refresh);
  listen();
  setInterval(watch, 2000);
}
