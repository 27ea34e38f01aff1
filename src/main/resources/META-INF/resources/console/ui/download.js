import { asRefusal, Refusal } from "../client/http.js";
import { toast } from "./toast.js";

/**
 * Hands a file to the browser's downloads, or says why it could not be had.
 * @param {string} name
 * @param {Blob | Promise<Blob>} content
 */
export async function saveFile(name, content) {
  const file = await Promise.resolve(content).catch(asRefusal);
  if (file instanceof Refusal) return toast(file.message);
  const link = document.createElement("a");
  link.href = URL.createObjectURL(file);
  link.download = name;
  link.click();
  URL.revokeObjectURL(link.href);
}

/**
 * @param {string} name
 * @param {object} value
 */
export function saveJson(name, value) {
  return saveFile(name, new Blob([JSON.stringify(value, null, 2)], { type: "application/json" }));
}
