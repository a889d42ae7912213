// Talking to the service, and showing what it refuses or remarks on.

export class Problem extends Error {
  /** @param {{detail: string, field?: string}} problem */
  constructor({ detail, field }) {
    super(detail);
    this.field = field;
  }
}

/**
 * @param {string} url
 * @param {RequestInit} options
 * @returns {Promise<Response>} a successful one; anything else is thrown
 */
export async function ask(url, options) {
  const response = await fetch(url, options).catch((error) => {
    throw error.name === "AbortError" ? error : new Problem({ detail: "The service does not answer." });
  });
  if (response.ok) return response;
  throw new Problem(await response.json().catch(() => ({ detail: `Status ${response.status}.` })));
}

/** @param {HTMLFormElement} form */
export function clearProblem(form) {
  form.querySelector("#field-error")?.remove();
  form.querySelector("[data-general]").textContent = "";
  for (const input of form.querySelectorAll("[aria-invalid]")) {
    input.removeAttribute("aria-invalid");
    input.removeAttribute("aria-describedby");
  }
}

/**
 * Shows a problem, as text, under its field if the form has that one.
 * @param {HTMLFormElement} form
 * @param {Error & {field?: string}} problem
 */
export function showProblem(form, problem) {
  clearProblem(form);
  const name = problem.field?.replace(/\[.*/, "");
  const input = [...form.elements].find((each) => name && each.name === name && each.matches(":enabled"));
  if (!input) {
    form.querySelector("[data-general]").textContent = problem.message;
    return;
  }
  const note = Object.assign(document.createElement("p"), { id: "field-error", className: "error" });
  note.setAttribute("role", "alert");
  note.textContent = problem.message.replace(`${problem.field}: `, "");
  input.setAttribute("aria-invalid", "true");
  input.setAttribute("aria-describedby", note.id);

  // Below the whole row, so that the field beside it stays where it is.
  let last = input.closest("label");
  if (last.nextElementSibling?.offsetTop === last.offsetTop) last = last.nextElementSibling;
  last.after(note);
}

/**
 * Lists a response's notices, as text. With no response, it empties the list.
 * @param {HTMLFormElement} form
 * @param {Response} [response]
 */
export function showNotices(form, response) {
  const notices = response?.headers.get("Isine-Notice")?.split(" | ") ?? [];
  const notes = notices.map((textContent) => Object.assign(document.createElement("p"), { textContent }));
  form.querySelector(".notices").replaceChildren(...notes);
}

/**
 * Wraps a load so that each call cancels the one before it, and a failure shows in the form.
 * @param {HTMLFormElement} form
 * @param {(signal: AbortSignal) => Promise<void>} load
 * @returns {() => Promise<boolean>} whether it succeeded
 */
export function latestOnly(form, load) {
  let controller;
  return async () => {
    controller?.abort();
    const { signal } = (controller = new AbortController());
    try {
      await load(signal);
      signal.throwIfAborted();
      clearProblem(form);
      return true;
    } catch (error) {
      if (!signal.aborted) showProblem(form, error);
      return false;
    }
  };
}
