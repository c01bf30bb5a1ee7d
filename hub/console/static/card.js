// Saves the medical card as it is typed, through the outbox, and lets the order's news into it.

import { keep, send, waiting } from "./outbox.js";

const form = document.getElementById("card");
const name = form.getAttribute("action");
const touched = new Set();
let timer = null;

const answerOf = (question) => new FormData(form).getAll(question).join("\n");

function put(answers) {
  for (const [question, answer] of Object.entries(answers)) {
    for (const control of form.querySelectorAll(`[name="${CSS.escape(question)}"]`)) {
      if (["checkbox", "radio"].includes(control.type)) control.checked = answer.split("\n").includes(control.value);
      else if (control.value !== answer) control.value = answer;
    }
  }
  form.dispatchEvent(new Event("change"));
}

function note({ target }) {
  if (!target.closest("[data-question]")) return;
  touched.add(target.name);
  keep(name, { [target.name]: answerOf(target.name) });
  // The patient signed what stood there before.
  if (target.name === "refuses" && answerOf("signature")) form.querySelector("[data-erase]").click();
  clearTimeout(timer);
  timer = setTimeout(send, 700);
}

for (const event of ["input", "change"]) form.addEventListener(event, note);

document.addEventListener("hub:answered", () => {
  const known = JSON.parse(document.getElementById("known").value);
  const untouched = [...form.querySelectorAll("[data-question]")].map(({ dataset }) => dataset.question)
    .filter((question) => !touched.has(question) && question !== document.activeElement.name);
  put(Object.fromEntries(untouched.map((question) => [question, known[question] ?? ""])));
});

// The buttons only lead on, and only once all is saved and the hub is known to be there.
form.addEventListener("submit", async (event) => {
  event.preventDefault();
  keep(name, {});
  await send();
  const isSaved = document.getElementById("unsent").hidden;
  document.getElementById("offline").hidden = isSaved;
  if (isSaved) location.assign(`${name}/${event.submitter.value}`);
});

Object.keys(waiting(name)).forEach((question) => touched.add(question));
put(waiting(name));
