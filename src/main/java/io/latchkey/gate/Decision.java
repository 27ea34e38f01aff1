package io.latchkey.gate;

import io.latchkey.limit.Allowance;
import io.latchkey.problem.Problem;
import io.latchkey.token.Caller;
import io.latchkey.token.TokenFacts;
import io.vertx.core.MultiMap;
import org.jspecify.annotations.Nullable;

/** The gate's answer. */
public sealed interface Decision {

    static Denied denied(Problem problem) {
        return denied(problem, null);
    }

    static Denied denied(Problem problem, @Nullable TokenFacts token) {
        return problem.statusCode() >= 500 ? new Unavailable(problem) : new Refused(problem, token);
    }

    /** The token that was presented, if it is known. In a refusal it may be disabled or expired. */
    @Nullable
    TokenFacts token();

    /** Only the gate can make one, after every check. */
    final class Allowed implements Decision {
        private final GateRequest request;
        private final Caller caller;
        private final @Nullable Allowance allowance;

        Allowed(GateRequest request, Caller caller, @Nullable Allowance allowance) {
            this.request = request;
            this.caller = caller;
            this.allowance = allowance;
        }

        /** Null if the caller has no limits, or if the request counts against none and they could not be read. */
        public @Nullable Allowance allowance() {
            return allowance;
        }

        public void addLimitHeaders(MultiMap reply) {
            if (allowance != null) {
                allowance.addHeaders(reply::add);
            }
        }

        @Override
        public TokenFacts token() {
            return caller.token();
        }

        GateRequest request() {
            return request;
        }

        public Caller caller() {
            return caller;
        }
    }

    /** Not allowed, for either reason. */
    sealed interface Denied extends Decision {
        Problem problem();
    }

    /** The answer is no: a 4xx. A 401 carries the API's challenge. */
    record Refused(Problem problem, @Nullable TokenFacts token) implements Denied {}

    /** Could not check: a 5xx. */
    record Unavailable(Problem problem) implements Denied {
        @Override
        public @Nullable TokenFacts token() {
            return null;
        }
    }
}
