// Elements from calls. Children that are strings become text, never markup.
import { effect } from "../synth/signal.js";

/** @typedef {Record<string, string | number | boolean>} Attributes */

/**
 * @template {Element} E
 * @param {E} element
 * @param {Attributes} attributes
 */
export function assign(element, attributes) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "boolean" && !name.startsWith("aria-"))
      element.toggleAttribute(name, value);
    else element.setAttribute(name, String(value));
  }
  return element;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag | `${Tag}.${string}`} selector A tag and its classes: "div.card.wide".
 * @param {Attributes} attributes
 * @param {(Node | string)[]} children
 */
export function html(selector, attributes = {}, ...children) {
  const [tag, ...classes] = selector.split(".");
  const element = document.createElement(/** @type {Tag} */ (tag));
  element.classList.add(...classes);
  element.append(...children);
  return assign(element, attributes);
}

/**
 * @param {string} tag
 * @param {Attributes} attributes
 * @param {(Node | string)[]} children
 */
export function svg(tag, attributes = {}, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  element.append(...children);
  return assign(element, attributes);
}

/**
 * @param {string | Node} label
 * @param {() => void} action
 * @param {Attributes} attributes
 */
export function button(label, action, attributes = {}) {
  const element = html("button", { type: "button", ...attributes }, label);
  element.addEventListener("click", action);
  return element;
}

/**
 * A button that shows a sign, and so needs a name.
 * @param {string | Node} sign
 * @param {string} name
 * @param {() => void} action
 */
export const signButton = (sign, name, action) =>
  button(sign, action, { class: "sign", "aria-label": name, title: name });

/**
 * An element whose text follows signals.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag | `${Tag}.${string}`} selector
 * @param {() => string} read
 * @param {Attributes} attributes
 */
export function live(selector, read, attributes = {}) {
  const element = html(selector, attributes);
  effect(() => {
    const text = read();
    if (element.textContent !== text) element.textContent = text;
  });
  return element;
}

/**
 * @template {HTMLElement} E
 * @param {() => unknown} isShown
 * @param {E} element
 */
export function shownIf(isShown, element) {
  effect(() => (element.hidden = !isShown()));
  return element;
}

/** @param {string} text */
export const hint = (text) => html("p.hint", {}, text);

/**
 * A module of the rack.
 * @param {string} kind Its classes.
 * @param {string} title
 * @param {Node[]} tools Beside the title.
 * @param {Node[]} body
 */
export function card(kind, title, tools, ...body) {
  const top = html("div.top", {}, html("h2", {}, title), ...tools);
  return html("section", { class: `card ${kind}`, "aria-label": title }, top, ...body);
}

/** @param {Node[]} controls */
export const row = (...controls) => html("div.row", {}, ...controls);

/**
 * Replaces the children, and gives the focus to the one that has the same data-key.
 * @param {Element} parent
 * @param {(Node | string)[]} children
 */
export function refill(parent, children) {
  const focused = document.activeElement;
  const key = parent.contains(focused) ? focused?.getAttribute("data-key") : null;
  parent.replaceChildren(...children);
  const heir = key && parent.querySelector(`[data-key="${CSS.escape(key)}"]`);
  if (heir instanceof HTMLElement) heir.focus();
}
