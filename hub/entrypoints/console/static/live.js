// Keeps each [data-live] region current, and says so when it cannot.

import { checkAlarms, region as alarms, sound } from "./alarm.js";
import { forgetUnsaved, hasUnsaved } from "./forms.js";
import { parsed, replace } from "./regions.js";

const STALE_AFTER_MS = 15000;
const STILL_AT_WORK_MS = 15000;
const regions = () => [...document.querySelectorAll("[data-live]")];
const banner = document.getElementById("stale");
// A page from the offline copy is as old as that.
let freshAt = new Date(Number(document.body.dataset.keptAt) || Date.now());
let events = null;
let isRefreshing = false;
let isBehind = false;
let leftAt = 0;
let touchedAt = -Infinity;

export async function refresh() {
  const heard = alarms && checkAlarms().then((isListening) => isListening || leave({ hasLapsed: true }));
  await Promise.all([heard, regions().length && !document.hidden && refreshRegions()]);
}

async function refreshRegions() {
  // News that comes during a refresh may be missing from its answer.
  isBehind = isRefreshing;
  if (isRefreshing) return;
  isRefreshing = true;
  const askedAt = performance.now();
  try {
    const response = await fetch(document.body.dataset.refresh, {
      headers: { "X-Refresh": "1" },
      redirect: "manual",
      signal: AbortSignal.timeout(STALE_AFTER_MS),
    });
    // Signed out or shut out: patients must not stay on the screen.
    if (response.type === "opaqueredirect" || response.status === 403) return leave({ hasLapsed: Boolean(alarms) && !(await checkAlarms()) });
    if (!response.ok) return void document.dispatchEvent(new Event("hub:silent"));
    const fresh = parsed(await response.text());
    // Another tab has opened another unit, whose rows must not stand under this one's name.
    if (fresh.body.dataset.unit !== document.body.dataset.unit) return location.replace(document.body.dataset.refresh);
    regions().forEach((region) => replace(region, fresh.getElementById(region.id)));
    document.getElementById("outdated").hidden = fresh.body.dataset.version === document.body.dataset.version;
    freshAt = new Date();
    banner.hidden = true;
    if (!isBehind) document.dispatchEvent(Object.assign(new Event("hub:answered"), { askedAt }));
  } catch {
    // The banner tells of it, once it has lasted.
    document.dispatchEvent(new Event("hub:silent"));
  } finally {
    isRefreshing = false;
    if (isBehind) refreshRegions();
  }
}

// A form with something typed in it stays, so that it can be sent after signing in again. A crew's never does.
function leave({ hasLapsed }) {
  // A form that is on its way may be the very cause, and its answer must not be cut off.
  if (new Date() - leftAt < STALE_AFTER_MS) return;
  const { refresh: address } = document.body.dataset;
  if (!document.body.classList.contains("crew") && hasUnsaved()) {
    regions().forEach((region) => region.replaceChildren());
    return (document.getElementById("signed-out").hidden = false);
  }
  // A doctor whose signal comes back is not thrown out in the middle of a word. All of it is kept.
  if (hasLapsed && document.getElementById("card") && performance.now() - touchedAt < STILL_AT_WORK_MS) {
    return (document.getElementById("signed-out").hidden = false);
  }
  forgetUnsaved();
  if (hasLapsed) return location.replace(`/login?${new URLSearchParams({ lapsed: 1, next: address })}`);
  history.replaceState(null, "", address);
  location.reload();
}

// A browser allows a host six connections, so a hidden tab holds none. One with alarms asks briefly instead.
function listen() {
  events?.close();
  if (document.hidden && !alarms) return;
  const about = document.body.dataset.stream || (alarms?.dataset.stream ?? "");
  events = new EventSource(`/events?about=${about}&since=${document.body.dataset.since}${document.hidden ? "&briefly=1" : ""}`);
  let hasAnswered = false;
  events.onmessage = () => ((hasAnswered = true), refresh());
  // Every answer ends in an error, so only one without an answer means trouble.
  events.onerror = () => {
    if (!hasAnswered) document.dispatchEvent(new Event("hub:silent"));
    hasAnswered = false;
    // A hidden tab's timers may run only once a minute.
    sound();
  };
}

function watch() {
  if (events?.readyState === EventSource.CLOSED && (alarms || !document.hidden)) listen();
  if (regions().length && !document.hidden && new Date() - freshAt > STALE_AFTER_MS) {
    banner.querySelector("time").textContent = freshAt.toLocaleTimeString("pl", { timeZone: "Europe/Warsaw" });
    banner.hidden = false;
    document.dispatchEvent(new Event("hub:silent"));
  }
}

// Such a form is sent without leaving the page, where another may be half filled.
async function sendQuietly(form) {
  const typed = [...form.querySelectorAll("input[id]")];
  const body = new URLSearchParams(new FormData(form));
  const response = await fetch(form.getAttribute("action"), { method: "POST", body, headers: { "X-Quiet": "1" }, redirect: "manual", signal: AbortSignal.timeout(STALE_AFTER_MS) }).catch(() => null);
  const said = response?.status >= 400 ? [...parsed(await response.text()).querySelectorAll("#error:not([data-of-fields]), .problem, #trouble")] : [];
  Object.assign(document.getElementById("declined"), { textContent: said.map((each) => each.textContent).join(" ") || response?.statusText, hidden: !(response?.status >= 400) });
  document.getElementById("unanswered").hidden = Boolean(response);
  if (response?.ok) typed.forEach((input) => input.value === body.get(input.name) && (input.value = ""));
  if (response?.type === "opaqueredirect") document.getElementById("signed-out").hidden = false;
  await refresh();
}

if (regions().length || alarms) {
  document.addEventListener("visibilitychange", () => {
    listen();
    if (!document.hidden) refresh();
  });
  addEventListener("online", refresh);
  for (const name of ["input", "pointerdown"]) addEventListener(name, () => (touchedAt = performance.now()));
  addEventListener("beforeunload", () => (leftAt = new Date()));
  document.addEventListener("submit", (event) => {
    const { target: form } = event;
    if (!("quiet" in form.dataset)) return;
    event.preventDefault();
    if (!form.dataset.confirm || confirm(form.dataset.confirm)) sendQuietly(form);
  });
  listen();
  setInterval(watch, 2000);
}
