package io.latchkey.protocol;

import io.latchkey.problem.Problem;
import io.quarkus.vertx.http.runtime.CurrentVertxRequest;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.container.ContainerRequestFilter;
import jakarta.ws.rs.container.PreMatching;
import jakarta.ws.rs.ext.Provider;

/** Lets {@code %40whoami} and {@code demo%3Acustomer} find their resources: many clients encode both characters. */
@Provider
@PreMatching
public class PathSpellingFilter implements ContainerRequestFilter {
    private final CurrentVertxRequest current;

    PathSpellingFilter(CurrentVertxRequest current) {
        this.current = current;
    }

    @Override
    public void filter(ContainerRequestContext context) {
        String path = current.getCurrent().request().path();
        if (!path.startsWith("/rest/") || path.indexOf('%') < 0) {
            return;
        }
        String plain = path.replace("%40", "@").replace("%3A", ":").replace("%3a", ":");
        if (!plain.equals(path)) {
            try {
                context.setRequestUri(context.getUriInfo()
                        .getRequestUriBuilder()
                        .replacePath(plain)
                        .build());
            } catch (IllegalArgumentException e) {
                throw Problem.badInput("The URL is malformed").exception();
            }
        }
    }
}
