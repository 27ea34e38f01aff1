import { confirm } from "./dialog.js";
import { toast } from "./toast.js";

/**
 * @param {object} item
 * @param {string} item.kind
 * @param {string} item.name
 * @param {string} item.consequence
 * @param {boolean} item.allowed
 * @param {() => Promise<unknown>} item.remove
 * @param {() => unknown} after
 * @returns {import("./table.js").Action}
 */
export function deleteAction({ kind, name, consequence, allowed, remove }, after) {
  const run = async () => {
    const text = `${consequence} This cannot be undone.`;
    if (!(await confirm({ heading: `Delete ${kind} “${name}”?`, text, action: `Delete ${kind}`, run: remove }))) return;
    toast(`Deleted ${kind} “${name}”`);
    after();
  };
  return { label: "Delete", icon: "trash", danger: true, allowed, run };
}
