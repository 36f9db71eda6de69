// What must hold for the page on show, in any browser. These run inside the page.

/** The last part's name comes near the end of the state, and only init has no category. */
export function isLoaded() {
  const shelves = document.querySelector(".shelves");
  const unlabelled = Number(shelves?.querySelector("[aria-label=Other] small")?.textContent ?? 0);
  const lastPart = document.querySelector(".parts [title^='Part 16: ']:not([title$=' '])");
  return lastPart !== null && shelves.children.length > 3 && unlabelled <= 1;
}

/** The elements that stick out at the side, other than those in a strip that scrolls. */
export function stickingOut() {
  const isOut = (element) =>
    !element.closest(".sources, .shelves, svg") &&
    element.getBoundingClientRect().right > document.documentElement.clientWidth + 1;
  const scrolls = (element) => element.scrollWidth > element.clientWidth;
  return [
    ...[...document.querySelectorAll("body *")].filter(isOut),
    ...[...document.querySelectorAll("html, .page, .card")].filter(scrolls),
  ].map((element) => `${element.localName}.${element.className}`);
}

/** The controls that Tab does not reach, nor the arrows from another of their group. */
export function outOfReach() {
  const controls = document.querySelectorAll("button, select, input, a, [role=slider]");
  const isStop = (element) => element.tabIndex >= 0;
  const hasStop = (group) => group && [...group.querySelectorAll("button")].some(isStop);
  return [...controls]
    .filter((element) => element.checkVisibility() && !isStop(element))
    .filter((element) => !hasStop(element.closest("[role=radiogroup], .keys, .pads")))
    .map((element) => element.ariaLabel ?? element.textContent);
}
