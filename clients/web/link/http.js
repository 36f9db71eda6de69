// The daemon's HTTP routes: files, the backup and the login.

/** @typedef {{error: string, text: string}} Reply The error is empty after a success. */

/**
 * @param {string} kind
 * @param {string} name A sample's may be "SET/FILE".
 */
export const fileRoute = (kind, name) =>
  `/files/${kind}/${name.split("/").map(encodeURIComponent).join("/")}`;

/**
 * Not by fetch, which does not tell an upload's progress.
 * @param {string} method
 * @param {string} route
 * @param {{body: Blob, onProgress: (bytes: number) => void, signal: AbortSignal}} [upload]
 * @returns {Promise<Reply>}
 */
export function call(method, route, upload) {
  const request = new XMLHttpRequest();
  const abort = () => request.abort();
  request.open(method, route);
  if (upload) request.upload.onprogress = ({ loaded }) => upload.onProgress(loaded);
  upload?.signal.addEventListener("abort", abort);
  request.send(upload?.body);
  return new Promise((resolve) => {
    request.onloadend = () => {
      upload?.signal.removeEventListener("abort", abort);
      const { status, responseText: text } = request;
      const cause = upload?.signal.aborted ? "cancelled" : "the connection was lost";
      const isGood = status >= 200 && status < 300;
      resolve({ error: isGood ? "" : text.trim() || (status ? `error ${status}` : cause), text });
    };
  });
}
