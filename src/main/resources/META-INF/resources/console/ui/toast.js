const SHOWN_MS = 5000;

/**
 * Says briefly what just happened, also to a screen reader.
 * @param {string} message
 */
export function toast(message) {
  const element = document.createElement("p");
  element.textContent = message;
  document.getElementById("toasts")?.replaceChildren(element);
  setTimeout(() => element.remove(), SHOWN_MS);
}
