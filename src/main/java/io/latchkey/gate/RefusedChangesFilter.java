package io.latchkey.gate;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import io.latchkey.api.ApiName;
import io.latchkey.audit.Actor;
import io.latchkey.audit.Audit;
import io.latchkey.problem.DaemonThreads;
import io.latchkey.problem.OutageLog;
import io.latchkey.wire.Json;
import io.quarkus.vertx.http.runtime.CurrentVertxRequest;
import io.vertx.ext.web.RoutingContext;
import jakarta.annotation.PreDestroy;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.ws.rs.container.ContainerResponseContext;
import jakarta.ws.rs.ext.Provider;
import java.util.List;
import java.util.concurrent.ExecutorService;
import org.jboss.resteasy.reactive.server.spi.ResteasyReactiveContainerRequestContext;
import org.jboss.resteasy.reactive.server.spi.ResteasyReactiveContainerResponseFilter;

/** Audits a management write that ends in a 403, whether the gate or a service refused it. */
@Provider
@ApplicationScoped // Made on first use; a singleton provider would be made while a native image is built.
public class RefusedChangesFilter implements ResteasyReactiveContainerResponseFilter {
    private static final String ACTOR = RefusedChangesFilter.class.getName();

    private final Audit audit;
    private final CurrentVertxRequest current;
    private final ExecutorService writer = DaemonThreads.fixed("refused-changes", 1, 1024);

    RefusedChangesFilter(Audit audit, CurrentVertxRequest current) {
        this.audit = audit;
        this.current = current;
    }

    static void watch(RoutingContext routing, Actor actor) {
        routing.put(ACTOR, actor);
    }

    @Override
    public void filter(ResteasyReactiveContainerRequestContext request, ContainerResponseContext response) {
        RoutingContext routing = current.getCurrent();
        Actor actor = routing == null ? null : routing.get(ACTOR);
        if (actor == null || response.getStatus() != 403) {
            return;
        }
        List<String> path = ManagementPaths.segments(requireNonNull(routing));
        ApiName api = path.size() >= 3 && path.get(0).equals("apis") ? new ApiName(path.get(1), path.get(2)) : null;
        // Someone may have put a token's value where its id belongs.
        String target = request.getMethod() + " "
                + routing.normalizedPath().replaceFirst("/tokens/(?!([0-9]{1,18}|disable)(/|$))[^/]+", "/tokens/***");
        String reason = response.getEntity() instanceof byte[] body
                ? Json.read(new String(body, UTF_8)).path("errorMessage").asText()
                : null;
        request.suspend();
        var unused = completedFuture(actor)
                .thenAcceptAsync(
                        who -> audit.failure(
                                who,
                                "change.refused",
                                api != null && api.isValid() ? api.toString() : null,
                                target,
                                reason),
                        writer)
                .whenComplete((written, failure) -> {
                    if (failure != null) {
                        OutageLog.failure("A refused change could not be audited", failure);
                    }
                    request.resume();
                });
    }

    @PreDestroy
    void close() {
        writer.shutdownNow();
    }
}
