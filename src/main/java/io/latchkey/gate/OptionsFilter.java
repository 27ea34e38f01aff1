package io.latchkey.gate;

import io.latchkey.grant.MethodRule;
import io.latchkey.grant.ResourcePath;
import io.quarkus.vertx.http.runtime.CurrentVertxRequest;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.ws.rs.container.PreMatching;
import jakarta.ws.rs.ext.Provider;
import org.jboss.resteasy.reactive.server.spi.ResteasyReactiveContainerRequestContext;
import org.jboss.resteasy.reactive.server.spi.ResteasyReactiveContainerRequestFilter;

/**
 * The framework answers OPTIONS, and methods such as PROPFIND, before {@link AccessFilter} runs, when a resource has no
 * such method. So this filter checks them before a resource is chosen. CORS preflights are answered earlier.
 */
@Provider
@PreMatching
@ApplicationScoped // Made on first use; a singleton provider would be made while a native image is built.
public class OptionsFilter implements ResteasyReactiveContainerRequestFilter {
    private final AccessFilter access;
    private final CurrentVertxRequest current;

    OptionsFilter(AccessFilter access, CurrentVertxRequest current) {
        this.access = access;
        this.current = current;
    }

    @Override
    public void filter(ResteasyReactiveContainerRequestContext context) {
        if (context.getMethod().equals("OPTIONS") || !MethodRule.isOrdinary(context.getMethod())) {
            access.enforce(context, ruleFor(current.getCurrent().normalizedPath()), false);
        }
    }

    private static Access.Rule ruleFor(String path) {
        if (!path.startsWith("/rest/")) {
            return Access.Rule.MANAGEMENT;
        }
        return ResourcePath.ofRequest(path).below(AccessFilter.API_SEGMENTS).isReserved()
                ? Access.Rule.CREDENTIAL
                : Access.Rule.GRANT;
    }
}
