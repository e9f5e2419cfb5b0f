// One key for each action of the workbench. Every page works without this.
"use strict";

let isLeaving = false;

addEventListener("keydown", (event) => {
  const { target } = event;
  if (target.matches("textarea, select, input:not([type=radio], [type=checkbox])")) {
    if (event.key === "Escape") target.blur();
    return;
  }
  // A key that is held down must not answer items that nobody has seen.
  if (event.repeat || event.ctrlKey || event.altKey || event.metaKey || isLeaving) return;
  // The key's place counts, and not its letter, so that a Cyrillic layout needs no switching.
  const control = document.querySelector(`[data-key="${event.code.replace("Numpad", "Digit")}"]`);
  if (!control) return;
  event.preventDefault();
  control.focus();
  control.click();
  if (control.type === "text") control.setSelectionRange(control.value.length, control.value.length);
});

addEventListener("submit", (event) => {
  if (isLeaving) event.preventDefault();
  // A download leaves the page where it is.
  isLeaving = !event.target.action.includes("/download");
});

addEventListener("pageshow", () => { isLeaving = false; });

addEventListener("DOMContentLoaded", () => {
  const style = { dateStyle: "medium", timeStyle: "short" };
  for (const time of document.querySelectorAll("time")) {
    time.textContent = new Date(time.dateTime).toLocaleString(document.documentElement.lang, style);
  }
});
