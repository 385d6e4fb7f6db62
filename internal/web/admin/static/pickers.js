// A picker writes the text field beside it, which is what is saved.

document.addEventListener("input", ({ target }) => {
  const [schedule, ticks] = [target.closest(".schedule"), target.closest(".ticks")];
  if (schedule) (target.name ? showSchedule : writeSchedule)(schedule);
  if (ticks && !target.name) writeTicks(ticks);
});

function partsOf(picker) {
  const [mode, from, to, text] = [".mode", ".from", ".to", "[name]"].map((selector) => picker.querySelector(selector));
  return { mode, from, to, text, days: [...picker.querySelectorAll(".days input")] };
}

function writeSchedule(picker) {
  const { mode, from, to, text, days } = partsOf(picker);
  const runs = [];
  days.forEach((day, i) => {
    if (!day.checked) return;
    if (days[i - 1]?.checked) runs.at(-1)[1] = day.value;
    else runs.push([day.value]);
  });
  const words = runs.map((run) => run.join("-"));
  if (from.value || to.value) words.push(`${from.value || "00:00"}-${to.value || "24:00"}`);
  if (words.length && mode.value) words.unshift(picker.dataset.outside);
  text.value = words.join(" ");
}

// showSchedule leaves the picker blank if the text says more than it can show.
function showSchedule(picker) {
  const { mode, from, to, text, days } = partsOf(picker);
  const dayOf = (name) => days.findIndex((day) => day.dataset.names.split(" ").includes(name));
  let shown = { mode: "", days: [], hours: [] };
  for (const word of text.value.toLowerCase().replace(/\s+(a|às|to)\s+/g, "-").split(/[\s,]+/).filter(Boolean)) {
    const ends = word.split("-");
    const hours = ends.map((end) => end.match(/^(\d\d?)(?:[:h](\d\d)?)?$/));
    const [first, last] = [dayOf(ends[0]), dayOf(ends.at(-1))];
    if (word === "fora" || word === "outside") shown.mode = "outside";
    else if (first >= 0 && last >= first) shown.days.push(...days.slice(first, last + 1));
    else if (hours.length === 2 && hours.every(Boolean) && !shown.hours.length) shown.hours = hours.map(([, h, m]) => `${h.padStart(2, "0")}:${m ?? "00"}`);
    else {
      shown = { mode: "", days: [], hours: [] };
      break;
    }
  }
  mode.value = shown.mode;
  [from.value = "", to.value = ""] = shown.hours;
  for (const day of days) day.checked = shown.days.includes(day);
}

export function showSchedules(within) {
  within.querySelectorAll(".schedule").forEach(showSchedule);
}

// writeTicks keeps an entry's limit to a basic service, as in "4:fax".
function writeTicks(picker) {
  const text = picker.querySelector("[name]");
  const entries = (text.value || text.placeholder).split(/\s+/);
  const ticked = [...picker.querySelectorAll(":checked")].flatMap(({ value }) => {
    const limited = entries.filter((entry) => entry.startsWith(`${value}:`));
    return limited.length ? limited : value;
  });
  text.value = ticked.join(" ") || "none";
}
