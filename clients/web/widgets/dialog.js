// Windows that take the page's place until they close. The browser's own would halt the page.
import { button, html } from "./dom.js";

/**
 * A tap outside closes it too.
 * @param {import("./dom.js").Attributes} attributes
 * @param {(close: (answer?: string) => void) => Node[]} contents
 * @returns {Promise<string>} The answer that it was closed with.
 */
export function showDialog(attributes, contents) {
  const dialog = html("dialog", attributes);
  dialog.append(html("div", {}, ...contents((answer = "") => dialog.close(answer))));
  dialog.addEventListener("click", ({ target }) => target === dialog && dialog.close());
  document.body.append(dialog);
  dialog.showModal();
  return new Promise((resolve) =>
    dialog.addEventListener("close", () => {
      dialog.remove();
      resolve(dialog.returnValue);
    }),
  );
}

/**
 * @param {string} question
 * @param {string} verb The caption of the button that agrees.
 */
export async function confirmed(question, verb) {
  const answer = await showDialog({ role: "alertdialog", "aria-label": question }, (close) => [
    html("p", {}, question),
    html(
      "div.answers",
      {},
      button("Cancel", () => close()),
      button(verb, () => close(verb), { class: "primary" }),
    ),
  ]);
  return answer === verb;
}
