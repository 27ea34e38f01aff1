package io.latchkey.gate;

import io.latchkey.api.ApiFacts;
import io.latchkey.problem.Problem;
import io.vertx.core.http.HttpServerRequest;
import jakarta.inject.Singleton;

/** The {@code WWW-Authenticate} header of a refusal (RFC 6750 section 3). */
@Singleton
final class Challenges {
    private static final String BEARER = "Bearer";

    private final PublicUrls urls;

    Challenges(PublicUrls urls) {
        this.urls = urls;
    }

    /** Tells an OAuth client where to learn how to get a token (RFC 9728 section 5.1). */
    Problem addMetadata(Problem problem, ApiFacts api, HttpServerRequest request) {
        String challenge = problem.headers().getOrDefault(Problem.CHALLENGE, "");
        String url = challenge.startsWith(BEARER) ? urls.ofRequestedApi(api, request) : null;
        if (url == null) {
            return problem;
        }
        int comma = challenge.indexOf(',');
        int end = comma < 0 ? challenge.length() : comma;
        return problem.withHeader(
                Problem.CHALLENGE,
                challenge.substring(0, end) + (end == BEARER.length() ? " " : ", ") + "resource_metadata=\""
                        + PublicUrls.wellKnown(PublicUrls.RESOURCE_METADATA, url) + '"' + challenge.substring(end));
    }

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
