// Switches between the views.
import { showAccuracy } from "./accuracy.js";
import { startGenerator } from "./generator.js";
import { hushVoice, showVoice } from "./voice.js";

function showView() {
  const view = ["#voice", "#accuracy"].includes(location.hash) ? location.hash.slice(1) : "generator";
  for (const section of document.querySelectorAll("main > section"))
    section.hidden = section.id !== `${view}-view`;
  for (const link of document.querySelectorAll("nav a"))
    link.ariaCurrent = link.hash === `#${view}` ? "page" : null;
  if (view === "accuracy") showAccuracy();
  if (view === "voice") showVoice();
  else hushVoice();
}

addEventListener("hashchange", showView);
showView();
startGenerator();
