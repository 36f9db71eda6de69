// A question before something that cannot be undone. The browser's own would halt the page.
import { button, html } from "./dom.js";

/**
 * @param {string} question
 * @param {string} verb The caption of the button that agrees.
 * @returns {Promise<boolean>}
 */
export function confirmed(question, verb) {
  const dialog = html("dialog.confirm", { role: "alertdialog", "aria-label": question });
  const answers = [
    button("Cancel", () => dialog.close()),
    button(verb, () => dialog.close(verb), { class: "primary" }),
  ];
  dialog.append(html("div", {}, html("p", {}, question), html("div.line", {}, ...answers)));
  document.body.append(dialog);
  dialog.showModal();
  return new Promise((resolve) =>
    dialog.addEventListener("close", () => {
      dialog.remove();
      resolve(dialog.returnValue === verb);
    }),
  );
}
