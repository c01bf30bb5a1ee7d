// A form is sent only once the hub is known to be there and the session alive, so nothing typed is lost.

let checked = null;
let isUnsaved = Boolean(document.querySelector("[aria-invalid], [name=filled]:not([value=''])"));

async function obstacle(form) {
  try {
    const response = await fetch("/session", { redirect: "manual", signal: AbortSignal.timeout(8000) });
    if (response.type === "opaqueredirect") return "signed-out";
    form.elements.form_token.value = (await response.json()).form_token;
    return null;
  } catch {
    return "offline";
  }
}

document.addEventListener("submit", async (event) => {
  const { target: form, submitter } = event;
  if (form.method !== "post" || "plain" in form.dataset || form === checked) return;
  event.preventDefault();
  if (form.dataset.confirm && !confirm(form.dataset.confirm)) return;
  const found = await obstacle(form);
  for (const id of ["signed-out", "offline"]) document.getElementById(id).hidden = id !== found;
  if (found) return;
  isUnsaved = false;
  checked = form;
  // A live region may have been replaced meanwhile.
  if (!form.isConnected) document.body.appendChild(form).hidden = true;
  form.requestSubmit(submitter);
  checked = null;
});

document.addEventListener("input", ({ target }) => {
  isUnsaved ||= target.form?.method === "post" && !("plain" in target.form.dataset);
});
addEventListener("beforeunload", (event) => isUnsaved && event.preventDefault());

// A finding that was touched by mistake can be taken back.
for (const radio of document.querySelectorAll(".choices input:not([required])")) {
  let wasChecked = false;
  radio.addEventListener("pointerdown", () => (wasChecked = radio.checked));
  radio.addEventListener("click", ({ detail: touches }) => {
    if (wasChecked && touches === 1) radio.checked = wasChecked = false;
  });
}

document.querySelector("[aria-invalid]")?.focus();

// So that Back and Reload never send the card's form again.
if (document.querySelector("[name=filled]")) history.replaceState(null, "");
