// The card that shows the command for what is on the page, and copies it.

/**
 * @param {HTMLElement} card
 * @param {string} command empty if there is none
 */
export function showCommand(card, command) {
  card.querySelector("code").textContent = command;
  Object.assign(card.querySelector("button"), { disabled: !command, textContent: "Copy", onclick: () => copy(card) });
}

/** @param {HTMLElement} card */
async function copy(card) {
  const code = card.querySelector("code");
  const button = card.querySelector("button");
  getSelection().selectAllChildren(code);
  try {
    await navigator.clipboard.writeText(code.textContent);
    button.textContent = "Copied";
  } catch {
    // The clipboard interface is closed to pages that are neither local nor on HTTPS.
    button.textContent = document.execCommand("copy") ? "Copied" : "Selected";
  }
}
