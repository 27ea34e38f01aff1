package io.latchkey.gate;

import io.latchkey.api.ApiName;
import io.latchkey.api.Permission;
import io.latchkey.api.ResourcePath;
import io.latchkey.problem.Failures;
import io.latchkey.problem.Problem;
import io.quarkus.vertx.http.runtime.CurrentVertxRequest;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.RoutingContext;
import jakarta.annotation.Priority;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.ws.rs.Priorities;
import jakarta.ws.rs.container.ResourceInfo;
import jakarta.ws.rs.ext.Provider;
import java.lang.reflect.Method;
import java.net.InetAddress;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jboss.resteasy.reactive.server.spi.ResteasyReactiveContainerRequestContext;
import org.jboss.resteasy.reactive.server.spi.ResteasyReactiveContainerRequestFilter;
import org.jspecify.annotations.Nullable;

/** The {@code ContainerRequestFilter} in front of every JAX-RS resource. It denies whatever has no {@link Access} rule. */
@Provider
@ApplicationScoped // Made on first use; a singleton provider would be made while a native image is built.
@Priority(Priorities.AUTHENTICATION)
public class AccessFilter implements ResteasyReactiveContainerRequestFilter {
    static final int API_SEGMENTS = 4;
    private static final String ADMITTED_BY = AccessFilter.class.getName();

    private final Gate gate;
    private final ClientAddresses addresses;
    private final CurrentVertxRequest current;
    private final ResourceInfo resource;

    AccessFilter(Gate gate, ClientAddresses addresses, CurrentVertxRequest current, ResourceInfo resource) {
        this.gate = gate;
        this.addresses = addresses;
        this.current = current;
        this.resource = resource;
    }

    static @Nullable Access ruleOf(Method method) {
        Access access = method.getAnnotation(Access.class);
        return access != null ? access : method.getDeclaringClass().getAnnotation(Access.class);
    }

    @Override
    public void filter(ResteasyReactiveContainerRequestContext context) {
        Method method = resource.getResourceMethod();
        Access access = method == null ? null : ruleOf(method);
        if (method == null || access == null) {
            throw Problem.forbidden("This resource has no access rule").exception();
        }
        if (access.value() == Access.Rule.OPEN) {
            return;
        }
        boolean mustSettle = access.value() == Access.Rule.MANAGEMENT
                && Permission.forMethod(context.getMethod()) != Permission.READ
                && !method.isAnnotationPresent(ChangesNoDecision.class);
        enforce(context, access.value(), mustSettle);
    }

    void enforce(ResteasyReactiveContainerRequestContext context, Access.Rule rule, boolean mustSettle) {
        RoutingContext routing = current.getCurrent();
        if (routing.get(ADMITTED_BY) == rule) {
            return;
        }
        HttpServerRequest request = routing.request();
        InetAddress address = addresses.of(request);
        Consumer<Decision> admit = decision -> {
            if (!(decision instanceof Decision.Allowed allowed)) {
                throw ((Decision.Denied) decision).problem().exception();
            }
            CurrentCaller.admit(routing, allowed.caller(), address);
            routing.put(ADMITTED_BY, rule).put(SettleFilter.MUST_SETTLE, mustSettle);
        };
        CompletableFuture<Decision> decision = decide(rule, request, address);
        if (decision.isDone()) {
            admit.accept(decision.join());
            return;
        }
        context.suspend();
        var unused = decision.thenAccept(admit).whenComplete((admitted, failure) -> {
            if (failure == null) {
                context.resume();
            } else {
                context.resume(Failures.toProblem(failure).exception());
            }
        });
    }

    private CompletableFuture<Decision> decide(Access.Rule rule, HttpServerRequest request, InetAddress address) {
        Credential credential = Credentials.read(request);
        String method = request.method().name();
        if (rule == Access.Rule.MANAGEMENT) {
            return gate.check(new Attempt(ApiName.ADMIN, null, credential, address), method, ResourcePath.ROOT);
        }
        // The path as sent: routing has tidied its copy, and the strict parser refuses whatever tidying could change.
        ResourcePath path = ResourcePath.parse(request.path());
        List<String> segments = path.segments();
        if (segments.size() < API_SEGMENTS || !segments.get(0).equals("rest")) {
            throw Problem.forbidden("This resource belongs to no API").exception();
        }
        Attempt attempt =
                new Attempt(new ApiName(segments.get(1), segments.get(2)), segments.get(3), credential, address);
        return rule == Access.Rule.CREDENTIAL
                ? gate.identify(attempt)
                : gate.check(attempt, method, path.below(API_SEGMENTS));
    }
}
