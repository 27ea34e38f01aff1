/**
 * The command line's arguments, which must be exactly those named, and not empty.
 * @param {...string} names
 * @returns {string[]}
 */
export function readArguments(...names) {
  const given = process.argv.slice(2);
  if (given.length !== names.length || given.includes("")) {
    throw new Error(`Expected the arguments: ${names.join(", ")}`);
  }
  return given;
}
