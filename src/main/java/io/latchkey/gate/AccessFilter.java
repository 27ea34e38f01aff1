package io.latchkey.gate;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.latchkey.api.ApiFacts;
import io.latchkey.api.ApiName;
import io.latchkey.audit.Actor;
import io.latchkey.grant.ResourcePath;
import io.latchkey.problem.Failures;
import io.latchkey.problem.Problem;
import io.latchkey.token.TokenFacts;
import io.latchkey.wire.Cidr;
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
import java.util.Set;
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
    private static final Set<String> READS = Set.of("GET", "HEAD", "OPTIONS");
    private static final String ADMITTED_BY = Access.Rule.class.getName();
    private static final String FOUND_API = ApiFacts.class.getName();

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

    /** Spares this filter a second look-up of the API that the router has found for the request. */
    public static void apiFound(RoutingContext routing, ApiFacts api) {
        routing.put(FOUND_API, api);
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
        boolean changesDecisions = access.value() != Access.Rule.GRANT
                && !READS.contains(context.getMethod())
                && !method.isAnnotationPresent(ChangesNoDecision.class);
        enforce(context, access.value(), changesDecisions);
    }

    void enforce(ResteasyReactiveContainerRequestContext context, Access.Rule rule, boolean changesDecisions) {
        RoutingContext routing = current.getCurrent();
        if (routing.get(ADMITTED_BY) == rule) {
            return;
        }
        boolean isManagement = rule == Access.Rule.MANAGEMENT || rule == Access.Rule.SOME_MANAGEMENT;
        boolean isChange = isManagement && !READS.contains(context.getMethod());
        Consumer<Decision> admit = decision -> {
            TokenFacts token = decision.token();
            if (isChange && token != null) {
                RefusedChangesFilter.watch(
                        routing, new Actor(token.holder(), Cidr.format(addresses.of(routing.request()))));
            }
            if (!(decision instanceof Decision.Allowed allowed)) {
                throw ((Decision.Denied) decision).problem().exception();
            }
            if (isChange) {
                allowed.caller().rights().requireAdministratorToChange(ManagementPaths.segments(routing));
            }
            CurrentCaller.admit(routing, allowed, addresses.of(routing.request()));
            routing.put(ADMITTED_BY, rule).put(AwaitReplicasFilter.MUST_WAIT, changesDecisions);
        };
        Arrival arrival = Arrival.of(routing.request());
        CompletableFuture<Decision> decision = completedFuture(routing)
                .thenCompose(same -> isManagement ? readManagement(rule, routing) : read(rule, routing))
                .thenCompose(request -> gate.decide(request, arrival))
                .exceptionally(unread ->
                        Decision.denied(gate.turnAway(Failures.toProblem(unread), routing.get(FOUND_API), arrival)));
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

    private CompletableFuture<GateRequest> readManagement(Access.Rule rule, RoutingContext routing) {
        HttpServerRequest request = routing.request();
        InetAddress address = addresses.of(request);
        Action action = rule == Access.Rule.SOME_MANAGEMENT
                ? Action.anywhere(request.method().name())
                : Action.of(request.method().name(), ManagementPaths.resource(routing));
        return gate.findApi(ApiName.ADMIN, null)
                .thenApply(api -> new GateRequest(api, Credentials.read(null, request), address, action));
    }

    private CompletableFuture<GateRequest> read(Access.Rule rule, RoutingContext routing) {
        HttpServerRequest request = routing.request();
        InetAddress address = addresses.of(request);
        String method = request.method().name();
        // The path as sent, since routing has tidied its own copy.
        ResourcePath path = ResourcePath.ofRequest(request.path());
        List<String> segments = path.segments();
        if (segments.size() < API_SEGMENTS || !segments.get(0).equals("rest")) {
            throw (path.doubt() != null
                            ? Problem.badInput("The path " + path.doubt())
                            : Problem.forbidden("This resource belongs to no API"))
                    .exception();
        }
        Action action = rule == Access.Rule.CREDENTIAL ? Action.NONE : Action.of(method, path.below(API_SEGMENTS));
        ApiFacts found = routing.get(FOUND_API);
        return (found != null
                        ? completedFuture(found)
                        : gate.findApi(new ApiName(segments.get(1), segments.get(2)), segments.get(3)))
                .thenApply(api ->
                        new GateRequest(api, Credentials.read(api.credentialHeader(), request), address, action));
    }
}
