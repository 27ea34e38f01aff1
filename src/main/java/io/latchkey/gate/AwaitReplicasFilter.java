package io.latchkey.gate;

import io.latchkey.database.Freshness;
import io.quarkus.vertx.http.runtime.CurrentVertxRequest;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.ws.rs.container.ContainerResponseContext;
import jakarta.ws.rs.ext.Provider;
import org.jboss.resteasy.reactive.server.spi.ResteasyReactiveContainerRequestContext;
import org.jboss.resteasy.reactive.server.spi.ResteasyReactiveContainerResponseFilter;

/**
 * Holds the reply to a management write until every replica has seen the write, with no thread or connection held.
 * An error waits too: a 404 may repeat a delete that is still on its way.
 */
@Provider
@ApplicationScoped // Made on first use; a singleton provider would be made while a native image is built.
public class AwaitReplicasFilter implements ResteasyReactiveContainerResponseFilter {
    static final String MUST_WAIT = AwaitReplicasFilter.class.getName();

    private final Freshness freshness;
    private final CurrentVertxRequest current;

    AwaitReplicasFilter(Freshness freshness, CurrentVertxRequest current) {
        this.freshness = freshness;
        this.current = current;
    }

    @Override
    public void filter(ResteasyReactiveContainerRequestContext request, ContainerResponseContext response) {
        RoutingContext routing = current.getCurrent();
        if (routing != null && routing.get(MUST_WAIT, false)) {
            request.suspend();
            var unused = freshness.settled().thenRun(request::resume);
        }
    }
}
