// A line that shows for a few seconds.
import { html } from "./dom.js";

const NOTICE_MS = 5000;

export const passingNotice = html("p", { hidden: true });
let timer = 0;

/** @param {string} message */
export function notify(message, isError = false) {
  passingNotice.textContent = message;
  passingNotice.hidden = false;
  passingNotice.classList.toggle("trouble", isError);
  clearTimeout(timer);
  timer = setTimeout(() => (passingNotice.hidden = true), NOTICE_MS);
}

/**
 * Says how something went, and returns whether it went well.
 * @param {Promise<{error: string}>} attempt
 * @param {string} failure As "Not saved", before the cause.
 * @param {string} [success]
 */
export async function reported(attempt, failure, success) {
  const { error } = await attempt;
  if (error) notify(`${failure}: ${error}`, true);
  else if (success) notify(success);
  return !error;
}
