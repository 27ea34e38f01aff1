/**
 * Indents JSON without reading its values, which would round long numbers. Other text is returned as it is.
 * @param {string} text
 */
export function indentJson(text) {
  try {
    JSON.parse(text);
  } catch {
    return text;
  }
  let depth = 0;
  const newLine = () => `\n${"  ".repeat(Math.min(depth, 40))}`;
  return text.replace(/"(?:\\.|[^"\\])*"|\{\s*\}|\[\s*\]|[{}[\],:]|\s+/g, (piece) => {
    if (piece.startsWith('"')) return piece;
    if (piece === "{" || piece === "[") depth++;
    if (piece === "}" || piece === "]") {
      depth--;
      return newLine() + piece;
    }
    if (["{", "[", ","].includes(piece)) return piece + newLine();
    return piece === ":" ? ": " : piece.replace(/\s/g, "");
  });
}
