// Switches between the two views.
import { showAccuracy } from "./accuracy.js";
import { startGenerator } from "./generator.js";

function showView() {
  const view = location.hash === "#accuracy" ? "accuracy" : "generator";
  for (const section of document.querySelectorAll("main > section"))
    section.hidden = section.id !== `${view}-view`;
  for (const link of document.querySelectorAll("nav a"))
    link.ariaCurrent = link.hash === `#${view}` ? "page" : null;
  if (view === "accuracy") showAccuracy();
}

addEventListener("hashchange", showView);
showView();
startGenerator();
