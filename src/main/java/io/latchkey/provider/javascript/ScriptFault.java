package io.latchkey.provider.javascript;

/** A script did not run to a usable end. What it says may quote secrets, so only {@link #describe} tells it. */
final class ScriptFault extends Exception {
    private static final long serialVersionUID = 1L;

    private final int line;
    private final String detail;

    /** The line is 0 if none is at fault. */
    ScriptFault(int line, String detail) {
        super(null, null, false, false);
        this.line = line;
        this.detail = detail;
    }

    String describe(Masker masker) {
        return (line > 0 ? "line " + line + ": " : "") + masker.line(detail);
    }
}
