package io.latchkey.problem;

import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.Objects;

/** Answers a request that fails outside JAX-RS. Quarkus's own handler would log its URL, which may hold a token. */
@Singleton
class RouterFailures {

    void install(@Observes Router router) {
        router.route().order(Integer.MIN_VALUE).failureHandler(RouterFailures::answer);
    }

    private static void answer(RoutingContext context) {
        if (context.response().closed() || context.response().ended()) {
            return;
        }
        if (context.response().headWritten()) {
            context.response().reset();
            return;
        }
        int status = context.statusCode();
        ProblemReplies.send(
                status >= 400 && status < 500
                        ? Problem.ofStatus(
                                status, "The request's target or one of its headers, such as Host, is not acceptable")
                        : Failures.toProblem(Objects.requireNonNullElseGet(
                                context.failure(), () -> new IllegalStateException("A route failed with " + status))),
                context.response());
    }
}
