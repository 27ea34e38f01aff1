package io.latchkey.gate;

import io.latchkey.problem.Problem;

/** The gate's answer. */
public sealed interface Decision {

    /** Only the gate can make one, after every check. */
    final class Allowed implements Decision {
        private final Caller caller;
        private final Credential.Kind kind;

        Allowed(Caller caller, Credential.Kind kind) {
            this.caller = caller;
            this.kind = kind;
        }

        public Caller caller() {
            return caller;
        }

        public Credential.Kind kind() {
            return kind;
        }
    }

    /** Not allowed, for either reason. */
    sealed interface Denied extends Decision {
        Problem problem();
    }

    /** The answer is no: a 4xx. A 401 carries the API's challenge. */
    record Refused(Problem problem) implements Denied {}

    /** Could not check: a 5xx. */
    record Unavailable(Problem problem) implements Denied {}
}
