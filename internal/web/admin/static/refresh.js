import { showSchedules } from "./pickers.js";

// edited has the forms with changes that are not saved. No refresh touches them.
export const edited = new WeakSet();

// refresh brings a part of the page up to what the server renders now, and tells whether it could.
export async function refresh(selector) {
  let fresh;
  try {
    const response = await fetch(location.href, { signal: AbortSignal.timeout(8000) });
    if (new URL(response.url).pathname === "/sign-in") location.assign("/sign-in");
    if (response.ok) fresh = new DOMParser().parseFromString(await response.text(), "text/html").querySelector(selector);
  } catch {
    // The banner says so.
  }
  document.querySelector("#lost").hidden = Boolean(fresh);
  if (fresh) patch(document.querySelector(selector), fresh);
  return Boolean(fresh);
}

// patch changes only what differs, so the focus and the open sections stay.
function patch(old, fresh) {
  if (edited.has(old) || old.dataset?.kept !== undefined) return;
  if (old.nodeName !== fresh.nodeName || old.id !== fresh.id) return old.replaceWith(fresh);
  if (!(old instanceof Element)) {
    if (old.nodeValue !== fresh.nodeValue) old.nodeValue = fresh.nodeValue;
    return;
  }
  for (const name of new Set([...old.getAttributeNames(), ...fresh.getAttributeNames()])) {
    const value = fresh.getAttribute(name);
    if (name === "open" || value === old.getAttribute(name)) continue;
    if (value === null) old.removeAttribute(name);
    else old.setAttribute(name, value);
  }
  const [olds, freshes] = [[...old.childNodes], [...fresh.childNodes]];
  freshes.forEach((child, i) => (olds[i] ? patch(olds[i], child) : old.append(child)));
  for (const child of olds.slice(freshes.length)) child.remove();
  if (old instanceof HTMLFormElement) {
    old.reset();
    showSchedules(old);
  }
}

// keepLive follows the server's events. A burst of them costs one refresh after another, and not
// one each. Schedules, registrations and a lost server make no event, so it also looks every few seconds.
export function keepLive(selector) {
  let due = 0;
  const events = new EventSource("/api/v1/events");
  for (const name of ["open", "error", "record", "calls"]) events.addEventListener(name, () => (due = 0));
  addEventListener("pagehide", () => events.close());
  (async function look() {
    if (Date.now() >= due) {
      due = Date.now() + 5000;
      await refresh(selector);
    }
    setTimeout(look, 250);
  })();
}
