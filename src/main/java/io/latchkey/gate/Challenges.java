package io.latchkey.gate;

import io.latchkey.problem.Problem;

/** The {@code WWW-Authenticate} header of a refusal (RFC 6750 section 3). */
final class Challenges {
    private Challenges() {}

    /** A caller who sent a token is told what is wrong with it. Anyone else gets the API's own challenge. */
    static Problem add(Problem problem, GateRequest request) {
        String own = request.api().challenge();
        if (problem.statusCode() != 401 || !request.credential().isTokenFor(request.api())) {
            return problem.withChallenge(own);
        }
        // One header, as nginx passes on only the first. Basic stays, for clients that send their token that way.
        return problem.withChallenge("Bearer error=\"invalid_token\"" + (own.startsWith("Basic") ? ", " + own : ""));
    }

    static Problem addForMissingGrant(Problem problem, GateRequest request) {
        return request.credential().isTokenFor(request.api())
                ? problem.withHeader(Problem.CHALLENGE, "Bearer error=\"insufficient_scope\"")
                : problem;
    }
}
