// Logs in without leaving the page, so that a refusal shows under the field. It imports nothing,
// since the other modules are not served until then.
const form = document.forms[0];
const [field] = form.getElementsByTagName("input");
const [problem] = form.getElementsByTagName("p");

form.addEventListener("submit", async (event) => {
  event.preventDefault();
  problem.textContent = "";
  try {
    const body = new URLSearchParams({ password: field.value });
    const response = await fetch("/login", { method: "POST", body });
    if (response.ok) return location.pathname === "/" ? location.reload() : location.replace("/");
    problem.textContent = await response.text();
  } catch {
    problem.textContent = "Descant does not answer.";
  }
  field.select();
});
